/** Turns sound down ahead of time and without a step, in a stream of chunks: for a limiter, and for ducking. */

/** The highest sample that is let through, -1.5 dB: lossy encoding raises peaks. */
export const CEILING = 0.84;

/** Levels are measured, and gains change course, once in a block. */
const BLOCK_MS = 5;

export interface Shape {
  sampleRate: number;
  channels: number;
}

export interface GainRule {
  /** The most gain that a block may have, by the highest sample of its `key`. */
  allowed(peak: number): number;
  /** How long the gain takes to fall from 1 to 0, which must be less than a chunk lasts. */
  fallMs: number;
  /** How long it then stays down, and how long it takes to rise from 0 to 1. */
  holdMs: number;
  riseMs: number;
}

export interface KeyedChunk {
  /** Interleaved samples, changed in place. */
  samples: Float32Array;
  /** The sound that decides on the gain, of the same length. */
  key: Float32Array;
}

const LIMITER: GainRule = {
  allowed: (peak) => Math.min(1, CEILING / peak),
  fallMs: 20,
  holdMs: 50,
  riseMs: 400,
};

function blockPeaks(samples: Float32Array, blockLength: number): number[] {
  const peaks: number[] = [];
  for (let start = 0; start < samples.length; start += blockLength) {
    let peak = 0;
    const end = Math.min(samples.length, start + blockLength);
    for (let at = start; at < end; at++) peak = Math.max(peak, Math.abs(samples[at]!));
    peaks.push(peak);
  }
  return peaks;
}

/** Gives each chunk with its gain applied, once it has seen the next. */
export function* lowered<Chunk extends KeyedChunk>(
  chunks: Iterable<Chunk>,
  { sampleRate, channels }: Shape,
  rule: GainRule,
): Generator<Chunk> {
  const blockLength = Math.round((sampleRate * BLOCK_MS) / 1000) * channels;
  let gain: number | undefined;
  let heldMs = Infinity;

  const apply = ({ samples }: Chunk, own: number[], following: number[]): void => {
    // The most gain at the start of each block from which all later ones can still be met.
    const reachable = [...own, ...following, 1];
    for (let block = reachable.length - 2; block >= 0; block--)
      reachable[block] = Math.min(reachable[block]!, reachable[block + 1]! + BLOCK_MS / rule.fallMs);
    own.forEach((allowed, block) => {
      const from = (gain ??= reachable[0]!);
      const most = Math.min(allowed, reachable[block + 1]!);
      heldMs = most <= from && most < 1 ? 0 : heldMs + BLOCK_MS;
      const to = (gain = Math.min(most, heldMs > rule.holdMs ? from + BLOCK_MS / rule.riseMs : from));
      if (from === 1 && to === 1) return;
      const start = block * blockLength;
      const length = Math.min(blockLength, samples.length - start);
      for (let at = 0; at < length; at++) samples[start + at]! *= from + ((to - from) * at) / length;
    });
  };

  let waiting: { chunk: Chunk; allowed: number[] } | undefined;
  for (const chunk of chunks) {
    const allowed = blockPeaks(chunk.key, blockLength).map(rule.allowed);
    if (waiting) {
      apply(waiting.chunk, waiting.allowed, allowed);
      yield waiting.chunk;
    }
    waiting = { chunk, allowed };
  }
  if (!waiting) return;
  apply(waiting.chunk, waiting.allowed, []);
  yield waiting.chunk;
}

/** Keeps sound under `CEILING`, in place. What is under it already stays as it is. */
export function* limited(chunks: Iterable<Float32Array>, shape: Shape): Generator<Float32Array> {
  function* keyed(): Generator<KeyedChunk> {
    for (const samples of chunks) yield { samples, key: samples };
  }
  for (const { samples } of lowered(keyed(), shape, LIMITER)) yield samples;
}
