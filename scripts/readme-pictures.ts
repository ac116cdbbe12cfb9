// Makes docs/editor.gif and docs/editor.png by working the editor with the mouse. Build first.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { locateDeck } from '../host/files/locate-deck';
import { serveDeck } from '../host/server/serve-deck';
import { handle, offset, type Point, pointOn } from '../e2e/support/editor';
import { launchBrowser } from '../host/browser/browser';
import { blockOutsideRequests } from '../host/browser/offline';
import { findFfmpeg } from '../recorder/video/ffmpeg';

const FRAMES_PER_SECOND = 15;
const GIF_WIDTH_PX = 960;
/** A screenshot has no pointer, so the page gets one. */
const POINTER = `const arrow = document.createElement('div');
  arrow.id = 'pointer';
  arrow.popover = 'manual';
  arrow.style.cssText = 'inset:0 auto auto 0;margin:0;padding:0;border:0;background:none;pointer-events:none';
  arrow.innerHTML = '<svg width=22 height=26><path d="M1 1v19l5-5 4 9 3-1-4-9h7z" stroke=white stroke-width=1.5 /></svg>';
  document.body.append(arrow);
  arrow.showPopover();
  addEventListener('pointermove', (event) => (arrow.style.translate = event.x + 'px ' + event.y + 'px'), true);`;

const frames = mkdtempSync(join(tmpdir(), 'impresario-frames-'));
const server = await serveDeck(await locateDeck(join('examples', 'tour.html')));
const browser = await launchBrowser();
// Twice the resolution, since slides that are drawn small are not smoothed without a GPU.
const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 2 });
await blockOutsideRequests(context);
const page = await context.newPage();
let frameCount = 0;
let pointer: Point = { x: 700, y: 560 };

async function hold(count: number): Promise<void> {
  for (let left = count; left > 0; left--)
    await page.screenshot({ path: join(frames, `${frameCount++}.png`) });
}

async function glide(to: Point, count: number): Promise<void> {
  const from = pointer;
  for (let frame = 1; frame <= count; frame++) {
    const share = (1 - Math.cos((Math.PI * frame) / count)) / 2;
    pointer = offset(from, (to.x - from.x) * share, (to.y - from.y) * share);
    await page.mouse.move(pointer.x, pointer.y);
    await hold(1);
  }
}

async function dragFrom(
  start: Point,
  right: number,
  down: number,
  button: 'left' | 'right' = 'left',
): Promise<void> {
  await glide(start, 6);
  await page.mouse.down({ button });
  await glide(offset(start, right, down), 12);
  await hold(3);
  await page.mouse.up({ button });
  await hold(3);
}

try {
  await page.goto(server.url);
  await page.waitForSelector('impresario-canvas:focus');
  await page.evaluate(
    `ImpressJS.update('turn', { x: 4300, y: 420, rotateZ: -14, scale: 0.6 }); ImpressJS.select([])`,
  );
  await page.evaluate(POINTER);
  await dragFrom(await pointOn(page, 'turn', 0.3, 0.7), -38, -52);
  await dragFrom(await handle(page, 'Rotate'), 26, 2);
  await dragFrom(await handle(page, 'Scale from the top left'), -30, -30);
  await page.evaluate('pointer.hidePopover()');
  await page.screenshot({ path: join(frames, 'still.png') });
  await page.evaluate('pointer.showPopover()');
  await dragFrom({ x: 560, y: 570 }, -60, -45, 'right');
  await hold(8);

  const ffmpeg = (...args: string[]): unknown => execFileSync(findFfmpeg(), ['-v', 'error', '-y', ...args]);
  const palette = 'split[a][b];[a]palettegen=128[colours];[b][colours]paletteuse=dither=none';
  const input = ['-framerate', String(FRAMES_PER_SECOND), '-i', join(frames, '%d.png')];
  ffmpeg(...input, '-vf', `scale=${GIF_WIDTH_PX}:-1:flags=area,${palette}`, join('docs', 'editor.gif'));
  ffmpeg('-i', join(frames, 'still.png'), '-vf', 'scale=1600:-1:flags=area', join('docs', 'editor.png'));
} finally {
  await Promise.all([browser.close(), server.close()]);
  rmSync(frames, { recursive: true });
}
