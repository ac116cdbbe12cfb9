import { spawnSync } from 'node:child_process';
import { findFfmpeg } from '../../recorder/video/ffmpeg';
import { impresario } from './command';
import { deckHtml, type DeckOptions } from './decks';
import { expect } from './fixtures';
import type { Site } from './site';

export type Colour = [red: number, green: number, blue: number];

export const COLOURS: Colour[] = [
  [200, 30, 40],
  [20, 160, 70],
  [30, 60, 210],
  [240, 200, 20],
];

/** Runs ffmpeg, and fails on any complaint. */
export function ffmpeg(...args: string[]): Buffer {
  const { stdout, stderr } = spawnSync(findFfmpeg(), ['-v', 'error', '-y', ...args], { maxBuffer: 2 ** 30 });
  expect(stderr.toString()).toBe('');
  return stdout;
}

/** Writes `numbered.webm`, 320 pixels wide, whose frame N has a dark bar of `stepPx` × (N + 1). */
export function makeNumberedClip(
  site: Site,
  { height, fps, seconds, stepPx }: Record<'height' | 'fps' | 'seconds' | 'stepPx', number>,
  ...options: string[]
): void {
  const source = `color=s=320x${height}:r=${fps}:d=${seconds},geq=lum='if(lt(X,${stepPx}*(N+1)),16,235)':cb=128:cr=128`;
  const encoding = ['-c:v', 'libvpx-vp9', '-pix_fmt', 'yuv420p', ...options];
  ffmpeg('-f', 'lavfi', '-i', source, ...encoding, site.path('numbered.webm'));
}

/** What ffmpeg says about a file's streams and chapters. */
export function describeFile(path: string): string {
  return spawnSync(findFfmpeg(), ['-hide_banner', '-i', path]).stderr.toString();
}

export function meanDifference(first: Buffer, second: Buffer): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += Math.abs(first[at]! - second[at]!);
  return sum / first.length;
}

/** A decoded video or picture. */
export class Video {
  readonly frames: Buffer[] = [];
  readonly width: number;
  readonly height: number;

  constructor(
    readonly path: string,
    inputOptions: string[] = [],
  ) {
    const [, width, height] = /Video:.* (\d+)x(\d+)\b/.exec(describeFile(path))!;
    [this.width, this.height] = [Number(width), Number(height)];
    const exactly = ['-sws_flags', 'accurate_rnd+full_chroma_int', '-pix_fmt', 'rgb24'];
    const bytes = ffmpeg(...inputOptions, '-i', path, ...exactly, '-f', 'rawvideo', '-');
    const length = this.width * this.height * 3;
    for (let at = 0; at < bytes.length; at += length) this.frames.push(bytes.subarray(at, at + length));
  }

  colourAt(frame: number, x = this.width / 2, y = this.height / 2): Colour {
    const at = (Math.floor(y) * this.width + Math.floor(x)) * 3;
    return [...this.frames[frame]!.subarray(at, at + 3)] as Colour;
  }

  /** Which of `COLOURS` a point has, or -1. */
  shownAt(frame: number, x?: number, y?: number): number {
    const found = this.colourAt(frame, x, y);
    return COLOURS.findIndex((colour) => colour.every((value, at) => Math.abs(value - found[at]!) <= 4));
  }

  /** The length of the dark bar that starts at the left of a row of pixels. */
  barAt(frame: number, y: number): number {
    let x = 0;
    while (x < this.width && this.colourAt(frame, x, y)[1] < 128) x++;
    return x;
  }

  /** The frames that are not the very same as the one before. */
  changes(): number[] {
    return [...this.frames.keys()].filter((at) => at > 0 && !this.frames[at]!.equals(this.frames[at - 1]!));
  }
}

export const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** A deck for a window of 320 × 180, whose slides fill it with `COLOURS`, side by side. */
export function colourDeck(
  slides: (string | [attributes: string, content: string])[],
  options: DeckOptions = {},
) {
  const steps = slides.map((slide, index) => {
    const [attributes, content] = typeof slide === 'string' ? [slide, ''] : slide;
    const look = `style="background: rgb(${COLOURS[index % COLOURS.length]})"`;
    return `<div id="s${index + 1}" ${attributes} class="step" data-x="${index * 320}" ${look}>${content}</div>`;
  });
  return deckHtml(steps.join('\n'), {
    ...options,
    css: `body { background: white } .step { width: 320px; height: 180px; padding: 0; font-size: 12px } ${options.css ?? ''}`,
    rootAttributes: `data-width="320" data-height="180" ${options.rootAttributes ?? ''}`,
  });
}

/** Records a deck at 320 × 180 unless `args` say otherwise, and expects that to work. */
export async function record(site: Site, html: string, args: string[] = [], name = 'talk.mp4') {
  const deck = site.write('talk.html', html);
  const outcome = await impresario([
    'record',
    deck,
    '-o',
    site.path(name),
    '--offline',
    '--size',
    '320x180',
    ...args,
  ]);
  expect(outcome, outcome.stderr).toMatchObject({ status: 0, stdout: '' });
  expect(site.read('talk.html')).toBe(html);
  const video = new Video(site.path(name), name.endsWith('.gif') ? ['-r', '25'] : []);
  return Object.assign(video, { messages: outcome.stderr });
}
