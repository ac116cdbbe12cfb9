import { InputError } from '../../deck/input-error';

/** An audio file that plays along with the talk. It is kept for this visit only, and is no part of the deck. */
export interface Narration {
  readonly file: File;
  readonly audio: HTMLAudioElement;
  readonly durationMs: number;
  /** The loudest sample, from 0 to 1, of each `PEAK_MS`. Empty for a recording too long to draw. */
  readonly peaks: Float32Array;
  close(): void;
}

const PEAK_MS = 10;
const SAMPLE_RATE = 8000;
const MAX_BYTES = 500 * 2 ** 20;
/** A browser holds all of a file's samples while it decodes them, which is over a gigabyte an hour. */
const MAX_DRAWN_SECONDS = 3600;

function peaksOf(sound: AudioBuffer): Float32Array {
  const samplesPerPeak = (SAMPLE_RATE * PEAK_MS) / 1000;
  const peaks = new Float32Array(Math.ceil(sound.length / samplesPerPeak));
  let loudest = 0.05;
  for (let channel = 0; channel < sound.numberOfChannels; channel++) {
    const samples = sound.getChannelData(channel);
    for (let at = 0; at < samples.length; at++) {
      const slot = Math.floor(at / samplesPerPeak);
      loudest = Math.max(loudest, (peaks[slot] = Math.max(peaks[slot]!, Math.abs(samples[at]!))));
    }
  }
  return peaks.map((peak) => peak / loudest);
}

/** Throws an error that names the file where this browser cannot play it. */
export async function openNarration(file: File): Promise<Narration> {
  if (file.size > MAX_BYTES)
    throw new InputError(`${file.name} is larger than 500 MB, the limit for narration.`);
  const audio = new Audio(URL.createObjectURL(file));
  const close = (): void => URL.revokeObjectURL(audio.src);
  try {
    await new Promise((resolve, reject) =>
      Object.assign(audio, { onloadedmetadata: resolve, onerror: reject }),
    );
    // What a browser has recorded states no length.
    if (audio.duration > MAX_DRAWN_SECONDS && audio.duration < Infinity) {
      return { file, audio, durationMs: audio.duration * 1000, peaks: new Float32Array(), close };
    }
    const sound = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(await file.arrayBuffer());
    return { file, audio, durationMs: Math.round(sound.duration * 1000), peaks: peaksOf(sound), close };
  } catch {
    close();
    throw new InputError(`${file.name} is not audio that this browser can play. Try MP3, WAV or Ogg.`);
  }
}

/** Draws the part of the waveform that starts `leftPx` into a track, in the canvas's own colour. */
export function drawWaveform(
  canvas: HTMLCanvasElement,
  { peaks }: Narration,
  leftPx: number,
  pxPerMs: number,
): void {
  const { clientWidth, clientHeight } = canvas;
  canvas.width = clientWidth * devicePixelRatio;
  canvas.height = clientHeight * devicePixelRatio;
  const context = canvas.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = getComputedStyle(canvas).color;
  const slotAt = (px: number): number => Math.floor((leftPx + px) / pxPerMs / PEAK_MS);
  for (let px = 0; px < clientWidth && slotAt(px) < peaks.length; px += 2) {
    const peak = peaks
      .subarray(slotAt(px), slotAt(px + 2) + 1)
      .reduce((most, each) => Math.max(most, each), 0);
    const heightPx = Math.max(1, peak * clientHeight);
    context.fillRect(px, (clientHeight - heightPx) / 2, 1, heightPx);
  }
}
