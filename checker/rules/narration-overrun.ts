import { NARRATION, type NarrationClip, narrationClips, overrunMs } from '../../deck/timing/narration';
import { liveTimeline, liveTimingDeck } from '../../player/live-timeline';
import { type Finding, lineWith, optsOut, type Subject } from '../findings/finding';
import type { Check } from '../findings/rule';
import { isOutside, soundLengthMs } from '../measure/probe';

const seconds = (ms: number): string => `${+(ms / 1000).toFixed(2)} s`;

async function judge(
  subject: Subject,
  clip: NarrationClip,
  stepIndex: number,
  offline: boolean,
): Promise<Finding[]> {
  const slide = clip.isRoot ? undefined : subject.slides[stepIndex];
  const holder = [...(slide?.element.querySelectorAll(`[${NARRATION}]`) ?? [])].find(
    (element) => element.getAttribute(NARRATION)!.trim() === clip.src,
  );
  const url = URL.canParse(clip.src, document.baseURI) && new URL(clip.src, document.baseURI).href;
  if (!url || (offline && isOutside(url)) || optsOut(holder, 'narration-overrun')) return [];
  const lengthMs = await soundLengthMs(url);
  if (lengthMs === undefined || overrunMs(clip, lengthMs) === 0) return [];
  const owner = clip.isRoot ? 'the talk' : holder ? 'its substep' : 'its slide';
  const message =
    `The narration "${clip.src}" lasts ${seconds(lengthMs)}, but ${owner} gives it ` +
    `${seconds(clip.endMs - clip.startMs)}, so it fades out before its end. ` +
    `Make ${owner} ${seconds(overrunMs(clip, lengthMs))} longer, or the clip shorter.`;
  return [{ rule: 'narration-overrun', slide, line: lineWith(subject, slide, clip.src), message }];
}

/** Clips that outlast their time. One that does not load is for `missing-asset`. */
export const check: Check = async (subject, { offline = false }) => {
  const timeline = liveTimeline(subject.stage);
  const findings: Finding[] = [];
  // One at a time: a browser allows only so many players.
  for (const clip of narrationClips(liveTimingDeck(subject.stage), timeline))
    findings.push(...(await judge(subject, clip, timeline.cues[clip.cueIndex]?.stepIndex ?? -1, offline)));
  return findings;
};
