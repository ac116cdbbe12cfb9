/** The speech in a recording. */
export interface Speech {
  readonly samples: Float32Array;
  /** How much was cut from the start. */
  readonly leadMs: number;
}

const FRAME_MS = 10;
/** A sound that is shorter than this is a click, such as that of the key that turned the page. */
const LEAST_SOUND_FRAMES = 8;
/** Kept before and after the speech, whose soft consonants lie below the threshold. */
const LEAD_MS = 150;
const TAIL_MS = 250;
const FADE_MS = 10;

/** Levels are root mean squares, with 1 for full scale. */
const SILENT_LEVEL = 0.005;
/** Below this, a sound that never changes is the room's hum. */
const HUM_LEVEL = 0.02;
const WANTED_LEVEL = 0.1;
const MOST_GAIN = 10;
const MOST_PEAK = 0.9;

function levelOf(samples: Float32Array): number {
  return Math.sqrt(samples.reduce((total, sample) => total + sample * sample, 0) / samples.length);
}

/**
 * Cuts the silence from the ends of a recording, and brings the rest to one loudness for all takes. Gives nothing
 * where nothing was said. Silence is judged against the recording's own noise and its loudest sound.
 */
export function trimSilence(recording: Float32Array, sampleRate: number): Speech | undefined {
  const samplesIn = (ms: number): number => Math.round((sampleRate * ms) / 1000);
  const frameSize = samplesIn(FRAME_MS);
  const levels = Float32Array.from({ length: Math.floor(recording.length / frameSize) }, (_, frame) =>
    levelOf(recording.subarray(frame * frameSize, (frame + 1) * frameSize)),
  );
  // The level that holds from each frame on for as long as a sound must.
  const held = levels
    .subarray(0, Math.max(0, levels.length - LEAST_SOUND_FRAMES + 1))
    .map((_, frame) => Math.min(...levels.subarray(frame, frame + LEAST_SOUND_FRAMES)));
  const loudest = held.reduce((most, level) => Math.max(most, level), 0);
  const noise = levels.toSorted()[Math.floor(levels.length / 10)] ?? 0;
  if (loudest < SILENT_LEVEL || (loudest < HUM_LEVEL && loudest < noise * 2)) return undefined;

  const threshold = Math.min(Math.max(noise * 2.5, loudest * 0.03), loudest * 0.3);
  const isSound = (level: number): boolean => level >= threshold;
  const start = Math.max(0, held.findIndex(isSound) * frameSize - samplesIn(LEAD_MS));
  const end = (held.findLastIndex(isSound) + LEAST_SOUND_FRAMES) * frameSize + samplesIn(TAIL_MS);
  const speech = recording.subarray(start, end);
  const peak = speech.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const gain = Math.min(WANTED_LEVEL / levelOf(levels.filter(isSound)), MOST_GAIN, MOST_PEAK / peak);
  const fade = samplesIn(FADE_MS);
  return {
    samples: speech.map(
      (sample, at) => sample * gain * Math.min(1, at / fade, (speech.length - 1 - at) / fade),
    ),
    leadMs: (start * 1000) / sampleRate,
  };
}
