/** Gives captions their times: those of the speech where they are known, else a share of the clip or the cue. */
import type { NarrationClip } from '../narration';
import { apportion, type Timeline } from '../timeline';
import { type CaptionText, cutSentence, widthOf } from './cut';
import { sentencesOf } from './sentences';

/** A caption stays for this long after its last word, unless the next one comes. */
const LINGER_MS = 400;
/** A cut between phrases moves to a pause in the speech that is this near to where its letters put it. */
const PAUSE_REACH_MS = 700;
/** What a caption weighs beyond its letters, so that a short one can still be read. */
const CAPTION_WEIGHT = 6;

export interface Caption {
  readonly startMs: number;
  readonly endMs: number;
  readonly lines: readonly string[];
  readonly lang?: string;
}

/** Times count from the start of the clip. */
export interface SpokenSentence {
  text: string;
  startMs: number;
  endMs: number;
  /** Where the speech goes on after each pause within it. */
  pausesMs: number[];
}

export interface HeardClip extends NarrationClip {
  readonly lengthMs: number;
  /** For a clip that `narrate` spoke. */
  readonly spoken?: { text: string; sentences: readonly SpokenSentence[] };
}

/** What is said on a step. */
export interface StepScript {
  /** By `Cue.substep`. */
  readonly parts: readonly string[];
  readonly lang?: string;
}

function spread(texts: CaptionText[], startMs: number, endMs: number, pausesMs: number[] = []): Caption[] {
  const weights = texts.map(({ lines }) => widthOf(lines.join(' ')) + CAPTION_WEIGHT);
  const sharesMs = apportion(Math.round(endMs - startMs), weights);
  let evenMs = Math.round(startMs);
  let fromMs = evenMs;
  return texts.map(({ lines, endsPhrase }, index) => {
    evenMs += sharesMs[index]!;
    const reachMs = Math.min(PAUSE_REACH_MS, sharesMs[index]! / 2, (sharesMs[index + 1] ?? 0) / 2);
    const distance = (ms: number): number => Math.abs(ms - evenMs);
    const [pauseMs] = pausesMs
      .filter((ms) => distance(ms) < reachMs)
      .sort((a, b) => distance(a) - distance(b));
    const caption = { lines, startMs: fromMs, endMs: Math.round((endsPhrase && pauseMs) || evenMs) };
    fromMs = caption.endMs;
    return caption;
  });
}

function timeBySpeech(clip: HeardClip, sentences: readonly SpokenSentence[], lang?: string): Caption[] {
  return sentences.flatMap(({ text, startMs, endMs, pausesMs }, index) => {
    const pauses = pausesMs.map((ms) => clip.startMs + ms);
    const captions = spread(cutSentence(text, lang), clip.startMs + startMs, clip.startMs + endMs, pauses);
    const goneMs =
      clip.startMs + Math.round(Math.min(endMs + LINGER_MS, sentences[index + 1]?.startMs ?? Infinity));
    return captions.map((caption) => ({
      ...caption,
      endMs: Math.min(clip.endMs, caption === captions.at(-1) ? goneMs : caption.endMs),
    }));
  });
}

/** The captions of a talk, in order and without overlap. `scripts` go by step index. */
export function timeCaptions(
  { cues }: Timeline,
  scripts: readonly StepScript[],
  clips: readonly HeardClip[],
  onWarning: (sentence: string) => void,
): Caption[] {
  const texts = cues.map(({ stepIndex, substep }) => scripts[stepIndex]?.parts[substep] ?? '');
  const ownClips = clips.filter(({ isRoot }) => !isRoot);
  for (const { cueIndex, spoken } of ownClips) {
    if (spoken && spoken.text !== texts[cueIndex])
      onWarning(
        `slide ${cues[cueIndex]!.id}: its notes have changed since they were spoken, so its captions differ from the speech`,
      );
  }
  const captions = cues.flatMap((cue, cueIndex): Caption[] => {
    const text = texts[cueIndex]!;
    if (!text) return [];
    const { lang } = scripts[cue.stepIndex]!;
    const withLang = (timed: Caption[]): Caption[] => timed.map((caption) => ({ ...caption, lang }));
    // The words go on through later substeps that have none of their own.
    let end = cueIndex + 1;
    while (cues[end]?.substep && !texts[end]) end++;
    const lastCue = cues[end - 1]!;
    const cueEndMs = lastCue.startMs + lastCue.durationMs;
    const heard = ownClips.filter(
      (clip) => clip.cueIndex < end && Math.min(clip.endMs, clip.startMs + clip.lengthMs) > cue.startMs,
    );
    const own = heard.find((clip) => clip.cueIndex === cueIndex);
    if (own?.spoken?.text === text)
      return withLang(
        timeBySpeech({ ...own, endMs: Math.min(own.endMs, cueEndMs) }, own.spoken.sentences, lang),
      );
    const last = heard.at(-1);
    const endMs = Math.min(cueEndMs, last ? last.startMs + last.lengthMs : Infinity);
    const sentences = text.split('\n').flatMap((paragraph) => sentencesOf(paragraph, lang));
    return withLang(
      spread(
        sentences.flatMap((sentence) => cutSentence(sentence, lang)),
        cue.startMs,
        endMs,
      ),
    );
  });
  return captions.filter(({ startMs, endMs }) => endMs > startMs);
}

/** The captions of a part of the talk, timed from the start of that part. */
export function captionsWithin(captions: readonly Caption[], startMs: number, lengthMs: number): Caption[] {
  return captions
    .map((caption) => ({
      ...caption,
      startMs: Math.max(0, caption.startMs - startMs),
      endMs: Math.min(lengthMs, caption.endMs - startMs),
    }))
    .filter((caption) => caption.endMs > caption.startMs);
}
