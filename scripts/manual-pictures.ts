// Makes the pictures in docs/ by following the first walk, and by working the editor with the mouse. Build first.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { COMMAND } from '../e2e/support/command';
import { select } from '../e2e/support/editor';
import { whileEditing } from '../e2e/support/installed';
import { blocksOf, callsOf } from '../e2e/support/manual';
import { blockOutsideRequests, launchBrowser } from '../e2e/support/browser';
import { filmEditor } from './pictures/editor-gif';

const WALK = join('docs', 'first-talk.md');
const THEMES = ['paper', 'night', 'poster'];
/** For thumbnails and waveforms to be drawn. */
const SETTLE_MS = 3000;

const folder = mkdtempSync(join(tmpdir(), 'impresario-pictures-'));
const docs = resolve('docs');
const impresario = (...args: string[]): unknown =>
  execFileSync(process.execPath, [COMMAND, ...args], { cwd: folder });
const walk = (name: string): unknown => impresario(...callsOf(WALK).find(([first]) => first === name)!);
const ffmpeg = (...args: string[]): unknown =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { cwd: folder });
const browser = await launchBrowser();

async function inEditor(deck: string, work: (page: Page) => Promise<void>): Promise<void> {
  // Twice the resolution, since slides that are drawn small are not smoothed without a GPU.
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 2 });
  await blockOutsideRequests(context);
  await whileEditing(COMMAND, ['edit', deck], folder, async (url) => {
    const page = await context.newPage();
    await page.goto(url);
    await page.waitForSelector('impresario-canvas:focus');
    await work(page);
    await context.close();
  });
}

async function keep(page: Page, name: string): Promise<void> {
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path: join(folder, name) });
  ffmpeg('-i', name, '-vf', 'scale=1600:-1:flags=area', join(docs, name));
}

try {
  writeFileSync(join(folder, 'tides.md'), blocksOf(WALK, 'md')[0]!);
  walk('new');
  impresario('set', 'tides', 'two-bulges', 'x=-900', 'rotate=-8');
  await inEditor('tides', async (page) => {
    await select(page, 'two-bulges');
    await keep(page, 'editor.png');
  });
  walk('narrate');
  await inEditor('tides', async (page) => {
    await select(page, 'twice-a-day');
    await page.getByRole('tab', { name: 'Notes' }).click();
    await keep(page, 'notes.png');
  });
  walk('record');
  const frames =
    "select='eq(n,30)+eq(n,125)+eq(n,230)',scale=520:-1:flags=area,tile=3x1:padding=8:color=white";
  ffmpeg('-i', 'tides.mp4', '-vf', frames, '-frames:v', '1', join(docs, 'video.png'));

  for (const theme of THEMES) {
    impresario('new', theme, '--theme', theme);
    impresario('export', theme, '-o', `${theme}.png`, '--size', '1280x720', '--from', '5', '--to', '6');
  }
  const slides = ['01', '02'].flatMap((page) => THEMES.flatMap((theme) => ['-i', `${theme}-${page}.png`]));
  ffmpeg(
    ...slides,
    '-filter_complex',
    'concat=6,scale=520:-1:flags=area,tile=3x2:padding=8:color=white',
    '-frames:v',
    '1',
    join(docs, 'themes.png'),
  );

  await inEditor(resolve('examples', 'tour.html'), async (page) => {
    await page.waitForTimeout(SETTLE_MS);
    await filmEditor(page, folder, join(docs, 'editor.gif'));
  });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
