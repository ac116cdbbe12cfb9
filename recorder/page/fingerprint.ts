import { isBlank } from '../../checker/legibility/blank';
import type { Stage } from '../../stage/stage';
import type { PictureCalls } from '../picture-protocol';
import type { Clock } from './clock';
import { findHazards } from './hazards';

/** They stand still, or the scene judges them itself. */
const HARMLESS = 'iframe, marquee';

export function pictureCalls(clock: Clock, stage: Stage): PictureCalls {
  return {
    async look(isOffline) {
      const hazards = (await findHazards(clock)).flatMap(({ element }) =>
        element && !element.matches(HARMLESS) ? element : [],
      );
      return clock.scene.look(isOffline, hazards);
    },
    isBlank: (pictureBase64) => isBlank(stage.active(), pictureBase64),
  };
}
