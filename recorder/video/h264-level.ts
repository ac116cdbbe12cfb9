/**
 * The level of an H.264 stream, by Annex A of ITU-T H.264. The encoder works at a fixed quality and sees no holds, so
 * it cannot know the bit rate. The level is therefore worked out from the finished packets.
 */
import { fpsOf, type VideoSettings } from '../settings';

const MACROBLOCK_PX = 16;
const RAW_MACROBLOCK_BYTES = 384;
/** What the table's rates and buffer sizes are multiplied by for the High profile, to give bits. */
const HIGH_PROFILE_FACTOR = 1250;

type Level = [
  levelIdc: number,
  macroblocksPerSecond: number,
  macroblocksPerFrame: number,
  bitRate: number,
  bufferSize: number,
  leastCompression: number,
];

/** Table A-1. */
const LEVELS: Level[] = [
  [10, 1485, 99, 64, 175, 2],
  [11, 3000, 396, 192, 500, 2],
  [12, 6000, 396, 384, 1000, 2],
  [13, 11_880, 396, 768, 2000, 2],
  [20, 11_880, 396, 2000, 2000, 2],
  [21, 19_800, 792, 4000, 4000, 2],
  [22, 20_250, 1620, 4000, 4000, 2],
  [30, 40_500, 1620, 10_000, 10_000, 2],
  [31, 108_000, 3600, 14_000, 14_000, 4],
  [32, 216_000, 5120, 20_000, 20_000, 4],
  [40, 245_760, 8192, 20_000, 25_000, 4],
  [41, 245_760, 8192, 50_000, 62_500, 2],
  [42, 522_240, 8704, 50_000, 62_500, 2],
  [50, 589_824, 22_080, 135_000, 135_000, 2],
  [51, 983_040, 36_864, 240_000, 240_000, 2],
  [52, 2_073_600, 36_864, 240_000, 240_000, 2],
  [60, 4_177_920, 139_264, 240_000, 240_000, 2],
  [61, 8_355_840, 139_264, 480_000, 480_000, 2],
  [62, 16_711_680, 139_264, 800_000, 800_000, 2],
];

export const HIGHEST_LEVEL = LEVELS.at(-1)![0];

export function macroblocksOf({ size }: Pick<VideoSettings, 'size'>): { columns: number; rows: number } {
  return { columns: Math.ceil(size.width / MACROBLOCK_PX), rows: Math.ceil(size.height / MACROBLOCK_PX) };
}

/** Follows the sizes of a stream's frames, and tells the lowest level that allows them. */
export class LevelMeter {
  private readonly fps: number;
  /** The bytes of the last second's frames, as a ring. */
  private readonly recent: number[];
  /** For each level, the bits that a decoder's buffer is short of being full. */
  private readonly owedBits = LEVELS.map(() => 0);
  private readonly peakOwedBits = LEVELS.map(() => 0);
  private frames = 0;
  private recentBytes = 0;
  private peakSecondBytes = 0;
  private firstBytes = 0;
  private largestBytes = 0;

  constructor(private readonly settings: Pick<VideoSettings, 'size' | 'rate'>) {
    this.fps = fpsOf(settings.rate);
    this.recent = Array<number>(Math.ceil(this.fps)).fill(0);
  }

  add(bytes: number): void {
    const slot = this.frames % this.recent.length;
    this.recentBytes += bytes - this.recent[slot]!;
    this.recent[slot] = bytes;
    this.peakSecondBytes = Math.max(this.peakSecondBytes, this.recentBytes);
    if (this.frames++ === 0) this.firstBytes = bytes;
    else this.largestBytes = Math.max(this.largestBytes, bytes);
    LEVELS.forEach(([, , , bitRate], index) => {
      const refilled = Math.max(0, this.owedBits[index]! - (bitRate * HIGH_PROFILE_FACTOR) / this.fps);
      this.owedBits[index] = refilled + bytes * 8;
      this.peakOwedBits[index] = Math.max(this.peakOwedBits[index]!, this.owedBits[index]);
    });
  }

  /** The `level_idc`, of at least `least`; `undefined` if the stream is beyond every level. */
  level(least = 0): number | undefined {
    return LEVELS.find((level, index) => level[0] >= least && this.fits(level, index))?.[0];
  }

  private fits(
    [levelIdc, perSecond, perFrame, bitRate, bufferSize, compression]: Level,
    index: number,
  ): boolean {
    const { columns, rows } = macroblocksOf(this.settings);
    const macroblocks = columns * rows;
    const maxFps = levelIdc < 60 ? 172 : 300;
    const bytesFor = (count: number): number => (RAW_MACROBLOCK_BYTES * count) / compression;
    return (
      macroblocks <= perFrame &&
      Math.max(columns, rows) ** 2 <= 8 * perFrame &&
      this.fps <= Math.min(maxFps, perSecond / macroblocks) &&
      this.peakOwedBits[index]! <= bufferSize * HIGH_PROFILE_FACTOR &&
      // Stricter than the standard, which lets a full buffer carry a burst. Tools that check a file measure this.
      this.peakSecondBytes * 8 <= bitRate * HIGH_PROFILE_FACTOR &&
      this.firstBytes <= bytesFor(Math.max(macroblocks, perSecond / maxFps)) &&
      this.largestBytes <= bytesFor(perSecond / this.fps)
    );
  }
}
