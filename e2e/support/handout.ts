import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { PNG } from 'pngjs';
import { impresario } from './command';
import { expect } from './fixtures';
import type { Site } from './site';

/** Runs one of Poppler's programs, and fails on any complaint about the file. */
function poppler(program: string, ...args: (string | number)[]): Buffer {
  const { stdout, stderr, error } = spawnSync(program, args.map(String), { maxBuffer: 2 ** 28 });
  expect(error ?? stderr.toString()).toBe('');
  return stdout;
}

export class Picture {
  readonly png: PNG;

  constructor(bytes: Buffer) {
    this.png = PNG.sync.read(bytes);
  }

  colourAt(x: number, y: number): number[] {
    const at = (Math.floor(y) * this.png.width + Math.floor(x)) * 4;
    return [...this.png.data.subarray(at, at + 3)];
  }

  isAt(x: number, y: number, colour: readonly number[], tolerance = 6): boolean {
    return this.colourAt(x, y).every((value, at) => Math.abs(value - colour[at]!) <= tolerance);
  }

  /** How many pixels have a colour. */
  count(colour: readonly number[], tolerance = 12): number {
    const { width, height } = this.png;
    let count = 0;
    for (let at = 0; at < width * height; at++)
      count += Number(this.isAt(at % width, at / width, colour, tolerance));
    return count;
  }

  /** The largest difference in mean colour, of 255, between a square of this picture and the same one of another. */
  worstDifference(other: Picture, side = 16): number {
    const { width, height, data } = this.png;
    const sums = new Map<number, number>();
    for (let at = 0; at < width * height * 4; at++) {
      const [x, y] = [(at >> 2) % width, Math.floor((at >> 2) / width)];
      const key = (Math.floor(y / side) * width + Math.floor(x / side)) * 4 + (at % 4);
      sums.set(key, (sums.get(key) ?? 0) + data[at]! - other.png.data[at]!);
    }
    return Math.max(...[...sums.values()].map((sum) => Math.abs(sum) / side ** 2));
  }
}

/** A PDF as Poppler and pdf.js read it. Pages count from 1. */
export class Pdf {
  constructor(readonly path: string) {}

  /** At one pixel for each of the window's, times `zoom`. */
  picture(page: number, zoom = 1): Picture {
    return new Picture(poppler('pdftoppm', '-png', '-r', 96 * zoom, '-f', page, '-l', page, this.path));
  }

  /** The text of each page, without marks of direction and with single spaces. */
  texts(): string[] {
    const pages = poppler('pdftotext', this.path, '-').toString().split('\f').slice(0, -1);
    return pages.map((text) =>
      text
        .replace(/[\u202a-\u202e]/g, '')
        .replace(/\s+/g, ' ')
        .trim(),
    );
  }

  /** Where a word is, in the window's pixels: left, top, right, bottom. */
  placeOf(word: string, page = 1): number[] {
    const boxes = poppler('pdftotext', '-bbox', '-f', page, '-l', page, this.path, '-')
      .toString()
      .split('\n');
    return boxes
      .find((line) => line.includes(`>${word}<`))!
      .match(/(?<=")[\d.]+/g)!
      .map((points) => Number(points) / 0.75);
  }

  /** Every use of a picture. */
  images(): { page: number; width: number; object: number }[] {
    const rows = poppler('pdfimages', '-list', this.path).toString().trim().split('\n').slice(2);
    return rows
      .map((row) => row.trim().split(/\s+/).map(Number))
      .map((cells) => ({ page: cells[0]!, width: cells[3]!, object: cells[10]! }));
  }

  async read() {
    const document = await getDocument({ data: new Uint8Array(readFileSync(this.path)), verbosity: 0 })
      .promise;
    const pageOf = async (destination: any) => (await document.getPageIndex(destination[0])) + 1;
    const pages = [];
    for (let number = 1; number <= document.numPages; number++) {
      const page = await document.getPage(number);
      const items = (await page.getTextContent()).items as { str: string; hasEOL: boolean }[];
      const annotations = await page.getAnnotations();
      pages.push({
        size: page.view.slice(2),
        text: items
          .map(({ str, hasEOL }) => str + (hasEOL ? ' ' : ''))
          .join('')
          .replace(/\s+/g, ' ')
          .trim(),
        links: await Promise.all(annotations.map(({ url, dest }) => url ?? pageOf(dest))),
        linkPlaces: annotations.map(({ rect }) => rect as number[]),
      });
    }
    const outline = await document.getOutline();
    const bookmarks = await Promise.all(outline.map(async ({ title, dest }) => [title, await pageOf(dest)]));
    const { info } = (await document.getMetadata()) as { info: any };
    await document.destroy();
    return { pages, bookmarks, title: info.Title, language: info.Language };
  }
}

/** Exports a deck, and expects that to work. Gives the messages. */
export async function exportTo(site: Site, html: string, name: string, ...args: string[]): Promise<string> {
  const outcome = await impresario([
    'export',
    site.write('talk.html', html),
    '-o',
    site.path(name),
    '--offline',
    ...args,
  ]);
  expect(outcome, outcome.stderr).toMatchObject({ status: 0, stdout: '' });
  return outcome.stderr;
}

export async function print(site: Site, html: string, ...args: string[]) {
  const messages = await exportTo(site, html, 'talk.pdf', ...args);
  return Object.assign(new Pdf(site.path('talk.pdf')), { messages });
}

/** A deck of 640 × 360 whose slides lie in a row, `gap` apart, with the ids `s1`, `s2` and so on. */
export function rowDeck(slides: string[], css = '', { gap = 3000, after = '' } = {}): string {
  const steps = slides.map(
    (slide, at) => `<div class="step" id="s${at + 1}" data-x="${at * gap}">${slide}</div>`,
  );
  return `<!doctype html><html lang="de-CH"><meta charset="utf-8"><title>Deck</title>
<style>body { margin: 0; font: 24px sans-serif } .step { width: 600px; height: 320px } p { margin: 0 } ${css}</style>
<div id="impress" data-width="640" data-height="360">${steps.join('\n')}</div>${after}
<script src="impress.js"></script><script>impress().init()</script>`;
}
