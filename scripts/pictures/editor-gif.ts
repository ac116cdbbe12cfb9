import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { handle, offset, type Point, pointOn } from '../../e2e/support/editor';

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

/** Works the editor on the tour with the mouse, and writes a GIF of it to `path`. Its frames go into the folder `frames`. */
export async function filmEditor(page: Page, frames: string, path: string): Promise<void> {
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

  await page.evaluate(
    `ImpressJS.update('turn', { x: 4300, y: 420, rotateZ: -14, scale: 0.6 }); ImpressJS.select([])`,
  );
  await page.evaluate(POINTER);
  await dragFrom(await pointOn(page, 'turn', 0.3, 0.7), -38, -52);
  await dragFrom(await handle(page, 'Rotate'), 26, 2);
  await dragFrom(await handle(page, 'Scale from the top left'), -30, -30);
  await dragFrom({ x: 560, y: 570 }, -60, -45, 'right');
  await hold(8);

  const ffmpeg = (...args: string[]): unknown => execFileSync('ffmpeg', ['-v', 'error', '-y', ...args]);
  const palette = 'split[a][b];[a]palettegen=128[colours];[b][colours]paletteuse=dither=none';
  const input = ['-framerate', String(FRAMES_PER_SECOND), '-i', join(frames, '%d.png')];
  ffmpeg(...input, '-vf', `scale=${GIF_WIDTH_PX}:-1:flags=area,${palette}`, path);
}
