/** From what the page has played to sounds that can be mixed. */
import type { SoundSpan } from '../capture/deck-sound';
import type { Ffmpeg } from '../video/ffmpeg-run';
import { decodeSound, isSilentFilm } from './decode';
import { mapInTurns } from './in-turns';
import { isAudible, RAMP, type Sound, toSamples } from './mixer';

/** Spans that meet as closely as this, in the video and in the file, are one playing. */
const JOIN_MS = 2;
/** Decoded beyond what is played, to tell a cut from the file's end and to let a change of speed settle. */
const MARGIN_MS = 500;

/** One file played without a break, at one speed. */
interface Playing extends Omit<SoundSpan, 'volume'> {
  volumes: { atMs: number; volume: number }[];
}

const reachedMs = ({ startMs, endMs, offsetMs, rate }: Playing): number =>
  offsetMs + (endMs - startMs) * rate;

/** Joins spans that differ only in volume, and groups them by what has to be decoded for them. */
export function joinSpans(spans: readonly SoundSpan[]): Playing[][] {
  const groups = new Map<string, { all: Playing[]; open: Playing[] }>();
  for (const { volume, ...span } of spans.toSorted((first, second) => first.startMs - second.startMs)) {
    const { path, rate, preservesPitch, startMs, endMs, offsetMs } = span;
    const key = JSON.stringify([path, rate, rate === 1 || preservesPitch]);
    const group = groups.get(key) ?? { all: [], open: [] };
    groups.set(key, group);
    group.open = group.open.filter((playing) => playing.endMs >= startMs - JOIN_MS);
    const before = group.open.find(
      (playing) =>
        Math.abs(playing.endMs - startMs) <= JOIN_MS && Math.abs(reachedMs(playing) - offsetMs) <= JOIN_MS,
    );
    const playing = before ?? { ...span, volumes: [] };
    playing.endMs = endMs;
    if (playing.volumes.at(-1)?.volume !== volume) playing.volumes.push({ atMs: startMs, volume });
    if (!before) for (const list of [group.all, group.open]) list.push(playing);
  }
  return [...groups.values()].map(({ all }) => all);
}

/** Decodes what the spans play into `folder`. What holds no sound is left out, with a warning if it should. */
export async function deckSounds(
  ffmpeg: Ffmpeg,
  spans: readonly SoundSpan[],
  folder: string,
  onWarning: (sentence: string) => void,
): Promise<Sound[]> {
  const decodeGroup = async (playings: Playing[]): Promise<Sound[]> => {
    const { path, name, rate, preservesPitch } = playings[0]!;
    const firstMs = playings.reduce((least, { offsetMs }) => Math.min(least, offsetMs), Infinity);
    const fromMs = Math.max(0, firstMs - MARGIN_MS);
    const toMs = playings.reduce((most, playing) => Math.max(most, reachedMs(playing)), 0) + MARGIN_MS;
    const wav = await decodeSound(ffmpeg, path, folder, { fromMs, toMs, rate, preservesPitch });
    if (!wav) {
      const advice = ffmpeg.advice ? ` (${ffmpeg.advice})` : '';
      if (!(await isSilentFilm(ffmpeg, path)))
        onWarning(`the sound of ${name} is left out: ffmpeg cannot read it${advice}`);
      return [];
    }
    const sounds = playings.map(({ startMs, endMs, offsetMs, volumes }) => ({
      ...{ wav, start: toSamples(startMs), end: toSamples(endMs), fadeOut: RAMP, isSpeech: false },
      offset: toSamples((offsetMs - fromMs) / rate),
      volumes: volumes.map(({ atMs, volume }) => ({ at: toSamples(atMs), volume })),
    }));
    return sounds.some(isAudible) ? sounds : [];
  };
  return (await mapInTurns(joinSpans(spans), decodeGroup)).flat();
}
