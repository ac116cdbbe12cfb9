// The decks that `record.ts` films. Each has what makes one kind of real deck slow.
import { execFileSync } from 'node:child_process';
import { deckHtml } from '../e2e/support/decks';
import type { Site } from '../e2e/support/site';
import { findFfmpeg } from '../recorder/video/ffmpeg';

const LOOK = `body { min-height: 100vh; font: 40px serif; background: radial-gradient(#f0f0f0, #bebebe) }
.step { width: 900px; height: 600px; border-radius: 10px; box-shadow: 0 2px 24px #0005; text-shadow: 0 2px 2px #0003;
  opacity: 0.3; transition: opacity 1s }
.step.active { opacity: 1 } img, video { width: 100%; height: 400px; object-fit: cover }`;
const ENDLESS = `body::before { content: ''; position: fixed; inset: -50%; animation: drift 4s linear infinite;
  background: radial-gradient(circle, #fff8 8px, transparent 9px) 0 0 / 120px 120px }
@keyframes drift { to { translate: 120px 120px } }`;
const RING_SLIDES = 36;
const RING_RADIUS_PX = 6000;

const words = (index: number): string =>
  `<h1>Point ${index + 1}</h1><p>A deck stands still most of the time, while somebody talks about it.</p>
  <ul><li>It moves for a second,<li>and then it rests.</ul>`;

function deck(places: string[], content: (index: number) => string, slideMs = 5000, css = ''): string {
  const steps = places.map((place, index) => `<div class="step" ${place}>${content(index)}</div>`);
  const rootAttributes = `data-duration="${slideMs}" data-width="1024" data-height="768" data-max-scale="2"`;
  return deckHtml(steps.join('\n'), { css: LOOK + css, rootAttributes });
}

const ROW = [0, 1, 2].map((index) => `data-x="${index * 1400}"`);
const TALK = [
  'data-x="0"',
  'data-x="1200"',
  'data-x="4000" data-y="1500" data-scale="3"',
  'data-x="7000" data-y="1500" data-rotate="90"',
  'data-x="7000" data-y="3000" data-z="-500" data-rotate-x="-30" data-rotate-y="20"',
  'data-x="8200" data-y="3000" data-scale="0.5"',
];
const RING = Array.from({ length: RING_SLIDES }, (_, index) => {
  const angle = (2 * Math.PI * index) / RING_SLIDES;
  const [x, z] = [Math.sin(angle), Math.cos(angle)].map((share) => Math.round(RING_RADIUS_PX * share));
  return `data-x="${x}" data-z="${z}" data-rotate-y="${(360 * index) / RING_SLIDES}"`;
});

export interface BenchDeck {
  name: string;
  path: string;
  /** The last slide to film. */
  to?: string;
}

/** Writes the decks and their media into a site. */
export function writeDecks(site: Site): BenchDeck[] {
  const make = (name: string, source: string, ...options: string[]): unknown =>
    execFileSync(findFfmpeg(), ['-v', 'error', '-f', 'lavfi', '-i', source, ...options, site.path(name)]);
  for (const index of ROW.keys()) {
    const source = `mandelbrot=s=3000x2000:maxiter=60:start_scale=${3 - index},noise=alls=20`;
    make(`photo-${index}.jpg`, source, '-frames:v', '1', '-q:v', '3');
  }
  make('loop.gif', 'testsrc2=s=480x270:r=12.5:d=2');
  make('clip.webm', 'testsrc2=s=1280x720:d=5', '-f', 'lavfi', '-i', 'sine=d=5', '-deadline', 'realtime');
  const playsOnEntry = `<script>addEventListener('impress:stepenter', ({ target }) => target.querySelector('video')?.play())</script>`;
  const second = (content: string) => (index: number) =>
    index === 1 ? `<h1>Look</h1>${content}` : words(index);
  const decks = {
    talk: deck(TALK, words, 10_000),
    photographs: deck(
      TALK.slice(0, 3),
      (index) => `<h1>Place ${index + 1}</h1><img src="photo-${index}.jpg">`,
    ),
    ring: deck(RING, words),
    gif: deck(ROW, second('<img src="loop.gif">')),
    endless: deck(ROW, words, 5000, ENDLESS),
    video: deck(ROW, second(`<video src="clip.webm"></video>${playsOnEntry}`)),
  };
  return Object.entries(decks).map(([name, html]) => ({
    name,
    path: site.write(`${name}.html`, html),
    to: name === 'ring' ? '3' : undefined,
  }));
}
