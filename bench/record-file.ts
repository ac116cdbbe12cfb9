// The size and sharpness of a 60 s talk's MP4, beside x264's. Build first. Usage: tsx bench/record-file.ts [WxH]
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { Site } from '../e2e/support/site';
import { blockOutsideRequests, launchBrowser } from '../e2e/support/browser';
import { findFfmpeg } from '../recorder/video/ffmpeg';
import { FPS, MOVE_MS, SLIDE_MS, startRecording, talkHtml } from './record-talk';

const SLIDES = 6;
const SLIDE_FRAMES = (SLIDE_MS * FPS) / 1000;
const MOVE_FRAMES = (MOVE_MS * FPS) / 1000;
const FRAMES = SLIDES * SLIDE_FRAMES;
const MOVING_FRAMES = (SLIDES - 1) * MOVE_FRAMES;
const X264 = ['-c:v', 'libx264', '-preset', 'veryfast', '-crf', '18', '-pix_fmt', 'yuv420p'];

const sizeText = process.argv[2] ?? '1920x1080';
const [width, height] = sizeText.split('x').map(Number) as [number, number];
const site = await Site.start();

async function openTalk(browser: Browser): Promise<Page> {
  const context = await browser.newContext({ viewport: { width, height } });
  await blockOutsideRequests(context);
  const page = await context.newPage();
  await page.goto(site.url('talk.html'));
  await page.screenshot();
  return page;
}

/** Holds the move to a slide at one of its frames. */
function seek(page: Page, slide: number, frame: number): Promise<unknown> {
  return page.evaluate(`{
    if (window.slide !== ${slide}) {
      document.getAnimations().forEach((animation) => animation.finish());
      impress().goto(window.slide = ${slide});
    }
    for (const animation of document.getAnimations()) {
      animation.pause();
      animation.currentTime = ${(frame * 1000) / FPS};
      if (${frame >= MOVE_FRAMES}) animation.finish();
    }
  }`);
}

async function encode(name: string, pictures: Iterable<Buffer>): Promise<void> {
  const input = ['-v', 'error', '-f', 'mjpeg', '-framerate', String(FPS), '-i', '-'];
  const encoder = spawn(findFfmpeg(), [...input, ...X264, site.path(name)], {
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  for (const picture of pictures) if (!encoder.stdin.write(picture)) await once(encoder.stdin, 'drain');
  encoder.stdin.end();
  await once(encoder, 'close');
}

/** Gives the moving frames, and saves a lossless picture of each held slide. */
async function takeMoves(page: Page): Promise<Buffer[]> {
  const pictures: Buffer[] = [];
  for (let index = 0; index < MOVING_FRAMES; index++) {
    const [slide, frame] = [1 + Math.floor(index / MOVE_FRAMES), 1 + (index % MOVE_FRAMES)];
    await seek(page, slide, frame);
    pictures.push(await page.screenshot({ type: 'jpeg', quality: 95 }));
    if (frame === MOVE_FRAMES) await page.screenshot({ path: site.path(`held-${slide}.png`) });
  }
  return pictures;
}

function* everyFrame(first: Buffer, moving: Buffer[]): Generator<Buffer> {
  for (let frame = 0; frame < FRAMES; frame++) {
    const index =
      (Math.floor(frame / SLIDE_FRAMES) - 1) * MOVE_FRAMES + Math.min(frame % SLIDE_FRAMES, MOVE_FRAMES) - 1;
    yield moving[index] ?? first;
  }
}

/** The luma PSNR of the worst held slide against its lossless screenshot. */
function heldPsnr(name: string): number {
  const ratios = Array.from({ length: SLIDES - 1 }, (_, index) => {
    const inputs = [
      '-ss',
      String(((index + 1.5) * SLIDE_MS) / 1000),
      '-i',
      site.path(name),
      '-i',
      site.path(`held-${index + 1}.png`),
    ];
    const graph = '[0]trim=end_frame=1,setpts=0,format=gray[video];[1]format=gray[page];[video][page]psnr';
    const { stderr } = spawnSync(findFfmpeg(), [...inputs, '-lavfi', graph, '-f', 'null', '-']);
    return Number(/PSNR y:([\d.]+)/.exec(stderr.toString())![1]);
  });
  return Math.min(...ratios);
}

try {
  const deck = site.write('talk.html', talkHtml(SLIDES));
  await startRecording(deck, site.path('ours.mp4'), sizeText).ended;

  const browser = await launchBrowser();
  const page = await openTalk(browser);
  const first = await page.screenshot({ type: 'jpeg', quality: 95 });
  const moving = await takeMoves(page);
  await browser.close();
  await encode('x264.mp4', everyFrame(first, moving));

  const file = (name: string): object => ({
    KB: Math.round(statSync(site.path(name)).size / 1024),
    'times x264': +(statSync(site.path(name)).size / statSync(site.path('x264.mp4')).size).toFixed(2),
    'PSNR of held text, dB': +heldPsnr(name).toFixed(1),
  });
  console.table({
    'x264 veryfast, CRF 18': file('x264.mp4'),
    'impresario record (goal: 2)': file('ours.mp4'),
  });
} finally {
  site.close();
}
