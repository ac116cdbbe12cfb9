import { isBlank, slideContent } from '../../checker/legibility/blank';
import type { Stage } from '../../stage/stage';
import type { FrameLook, PictureCalls } from '../picture-protocol';
import type { Clock } from './clock';
import { findHazards } from './hazards';
import { isInSight } from './in-sight';

/** They stand still, or the scene judges them itself. */
const HARMLESS = 'iframe, marquee';
const MAX_KNOWN_KEYS = 2000;

export function pictureCalls(clock: Clock, stage: Stage): PictureCalls {
  /** A look that comes again has had its picture taken, as a rule. */
  const knownKeys = new Set<string | null>();

  const lookAtScene = async (isOffline: boolean): Promise<FrameLook> => {
    const hazards = (await findHazards(clock)).flatMap(({ element }) =>
      element && !element.matches(HARMLESS) ? element : [],
    );
    const look = clock.scene.look(isOffline, hazards);
    const showsVideo = clock.scopes.find('video').some((video) => isInSight(video));
    return { ...look, isInStep: look.key !== null && !showsVideo };
  };

  return {
    async look({ isOffline, isEveryFrame, setsMarks }) {
      const look = isEveryFrame ? { key: null, reason: '--every-frame' } : await lookAtScene(isOffline);
      if (clock.isBehind) return { ...look, isBehind: true };
      if (!setsMarks || knownKeys.has(look.key)) return look;
      if (knownKeys.size >= MAX_KNOWN_KEYS) knownKeys.clear();
      if (look.key !== null) knownKeys.add(look.key);
      // In the same task as the changes, or the browser might draw those first, and all of it again for the mark.
      return { ...look, mark: clock.scene.mark.next() };
    },
    async show(setsMark) {
      await clock.show();
      return setsMark ? clock.scene.mark.next() : undefined;
    },
    slideContent: () => Promise.resolve(slideContent(stage.active())),
    isBlank: (pictureBase64) => isBlank(stage.active(), pictureBase64),
  };
}
