import type { Stage } from '../../stage/stage';
import type { InputParts } from '../gestures/parts';
import type { Culling } from '../view/culling';

/** The parts of the editor that the canvas draws from, and hands to its gestures. */
export interface CanvasParts extends InputParts {
  readonly stage: Stage;
  readonly culling: Culling;
}
