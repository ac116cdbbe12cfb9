/** What the editor knows of a sound file. */
export interface Sound {
  readonly lengthMs: number;
  /** The loudest sample, from 0 to 1, of each `PEAK_MS`. Empty for one that is too long to draw, or cannot be read. */
  readonly peaks: Float32Array;
}

const PEAK_MS = 10;
const PEAKS_SAMPLE_RATE = 8000;
/** A browser holds all of a file's samples while it decodes them, which is over a gigabyte an hour. */
const MAX_DRAWN_MS = 3_600_000;
/** Even sparing speech takes more than this for an hour. */
const SURELY_SHORT_BYTES = 4 * 2 ** 20;

/** Rejects where the browser cannot read the file. */
export async function decode(file: Blob, sampleRate: number): Promise<AudioBuffer> {
  return new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(await file.arrayBuffer());
}

export function soundOfSamples(channels: readonly Float32Array[], sampleRate: number): Sound {
  const samplesPerPeak = (sampleRate * PEAK_MS) / 1000;
  const { length } = channels[0]!;
  const peaks = new Float32Array(Math.ceil(length / samplesPerPeak));
  let loudest = 0.05;
  for (const samples of channels) {
    for (let at = 0; at < length; at++) {
      const slot = Math.floor(at / samplesPerPeak);
      loudest = Math.max(loudest, (peaks[slot] = Math.max(peaks[slot]!, Math.abs(samples[at]!))));
    }
  }
  return { lengthMs: Math.round((length * 1000) / sampleRate), peaks: peaks.map((peak) => peak / loudest) };
}

/** A sound's length alone, which a page can learn of a file that it may not read. Nothing where it does not play. */
export function soundAt(url: string): Promise<Sound | undefined> {
  const audio = Object.assign(new Audio(), { preload: 'metadata', src: url });
  return new Promise<Sound | undefined>((resolve) => {
    // What a browser has recorded states no length.
    audio.onloadedmetadata = () =>
      resolve({
        lengthMs: audio.duration < Infinity ? Math.round(audio.duration * 1000) : 0,
        peaks: new Float32Array(),
      });
    audio.onerror = () => resolve(undefined);
  }).finally(() => {
    audio.removeAttribute('src');
    audio.load();
  });
}

/** A file's length and waveform. Nothing where this browser cannot read it. */
export async function soundOfFile(file: Blob): Promise<Sound | undefined> {
  if (file.size > SURELY_SHORT_BYTES) {
    const url = URL.createObjectURL(file);
    const stated = await soundAt(url).finally(() => URL.revokeObjectURL(url));
    if (stated && stated.lengthMs > MAX_DRAWN_MS) return stated;
  }
  const decoded = await decode(file, PEAKS_SAMPLE_RATE).catch(() => undefined);
  if (!decoded) return undefined;
  const channels = Array.from({ length: decoded.numberOfChannels }, (_, index) =>
    decoded.getChannelData(index),
  );
  return soundOfSamples(channels, PEAKS_SAMPLE_RATE);
}

/** Draws the part of a waveform that starts `leftPx` into it, in the canvas's own colour. */
export function drawWaveform(
  canvas: HTMLCanvasElement,
  { peaks }: Sound,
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
