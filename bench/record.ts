// Films a 60 s talk beside the plain way and beside the limit. Build first. Usage: tsx bench/record.ts [WxH]
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Browser, Page } from 'playwright-core';
import { Site } from '../e2e/support/site';
import { launchBrowser } from '../host/browser/browser';
import { blockOutsideRequests } from '../host/browser/offline';
import { findFfmpeg } from '../recorder/video/ffmpeg';
import { FPS, MOVE_MS, SLIDE_MS, startRecording, talkHtml } from './record-talk';

const SLIDES = 6;
const SLIDE_FRAMES = (SLIDE_MS * FPS) / 1000;
const MOVE_FRAMES = (MOVE_MS * FPS) / 1000;
const FRAMES = SLIDES * SLIDE_FRAMES;
const MOVING_FRAMES = (SLIDES - 1) * MOVE_FRAMES;
const SAMPLES_PER_SLIDE = 4;
const X264 = ['-c:v', 'libx264', '-preset', 'veryfast', '-crf', '18', '-pix_fmt', 'yuv420p'];

const sizeText = process.argv[2] ?? '1920x1080';
const [width, height] = sizeText.split('x').map(Number) as [number, number];
const site = await Site.start();

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return (performance.now() - startMs) / 1000;
}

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

/** `page.screenshot()` for every frame, from a sample of moving and held ones. Encoding is not counted. */
async function plainSeconds(page: Page): Promise<number> {
  let [moving, held] = [0, 0];
  for (let slide = 1; slide < SLIDES; slide++) {
    for (let sample = 0; sample < SAMPLES_PER_SLIDE; sample++) {
      const frame = Math.round(((sample + 0.5) * MOVE_FRAMES) / SAMPLES_PER_SLIDE);
      moving += await seconds(() => seek(page, slide, frame).then(() => page.screenshot()));
    }
    await seek(page, slide, MOVE_FRAMES);
    await page.screenshot({ path: site.path(`held-${slide}.png`) });
    for (let sample = 0; sample < SAMPLES_PER_SLIDE; sample++) held += await seconds(() => page.screenshot());
  }
  return (moving * MOVING_FRAMES + held * (FRAMES - MOVING_FRAMES)) / (SAMPLES_PER_SLIDE * (SLIDES - 1));
}

async function encode(name: string, pictures: Iterable<Buffer | Promise<Buffer>>): Promise<void> {
  const input = ['-v', 'error', '-f', 'mjpeg', '-framerate', String(FPS), '-i', '-'];
  const encoder = spawn(findFfmpeg(), [...input, ...X264, site.path(name)], {
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  for (const picture of pictures) if (!encoder.stdin.write(await picture)) await once(encoder.stdin, 'drain');
  encoder.stdin.end();
  await once(encoder, 'close');
}

/** The moving frames alone, taken the fastest way known by pages that are already open, and encoded meanwhile. */
async function limit(pages: Page[]): Promise<{ seconds: number; pictures: Buffer[] }> {
  const lanes = await Promise.all(
    pages.map(async (page) => {
      const session = await page.context().newCDPSession(page);
      return { page, session, last: Promise.resolve(Buffer.alloc(0)) };
    }),
  );
  const pictures = Array.from({ length: MOVING_FRAMES }, (_, index) => {
    const lane = lanes[index % lanes.length]!;
    return (lane.last = lane.last.then(async () => {
      await seek(lane.page, 1 + Math.floor(index / MOVE_FRAMES), 1 + (index % MOVE_FRAMES));
      const { data } = await lane.session.send('Page.captureScreenshot', {
        format: 'jpeg',
        quality: 95,
        optimizeForSpeed: true,
      });
      return Buffer.from(data, 'base64');
    }));
  });
  return {
    seconds: await seconds(() => encode('limit.mp4', pictures)),
    pictures: await Promise.all(pictures),
  };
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
  const ours = await seconds(() => startRecording(deck, site.path('ours.mp4'), sizeText).ended);

  const browsers = await Promise.all(
    Array.from({ length: Math.min(availableParallelism(), 6) }, () => launchBrowser()),
  );
  const plainPage = await openTalk(browsers[0]!);
  const first = await plainPage.screenshot({ type: 'jpeg', quality: 95 });
  const plain = await plainSeconds(plainPage);
  await plainPage.context().close();
  const best = await limit(await Promise.all(browsers.map(openTalk)));
  await Promise.all(browsers.map((browser) => browser.close()));
  await encode('x264.mp4', everyFrame(first, best.pictures));

  const timing = (taken: number): object => ({
    seconds: +taken.toFixed(1),
    'times the plain way': +(plain / taken).toFixed(1),
  });
  console.table({
    'plain way': timing(plain),
    'impresario record (goal: 12)': timing(ours),
    limit: timing(best.seconds),
  });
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
