import { liveTimeline } from '../../player/live-timeline';
import type { Finding, Subject } from '../findings/finding';
import type { Check } from '../findings/rule';

/** Slides that playback leaves before the camera has arrived. One that nobody has timed is not judged. */
function findTooShort({ stage, slides }: Subject): Finding[] {
  return liveTimeline(stage).slides.flatMap(({ stepIndex, durationMs, cues }): Finding[] => {
    const { moveMs, source } = cues[0]!;
    if (durationMs >= moveMs || source === 'default') return [];
    const message =
      `It lasts ${durationMs} ms, but the move into it takes ${moveMs} ms, so it is never seen at rest. ` +
      'Give it a longer duration, or a shorter data-transition-duration.';
    return [{ rule: 'too-short', slide: slides[stepIndex], message }];
  });
}

export const check: Check = findTooShort;
