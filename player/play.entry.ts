import { installStageApi } from '../stage/api';
import { addPlayer } from './api';

addPlayer(installStageApi());
