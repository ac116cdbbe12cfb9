import { PNG } from 'pngjs';
import { deckHtml } from './decks';
import type { Site } from './site';

const COLOURS = {
  red: [255, 0, 0],
  lime: [0, 255, 0],
  blue: [0, 0, 255],
  yellow: [255, 255, 0],
  fuchsia: [255, 0, 255],
  aqua: [0, 255, 255],
  navy: [0, 0, 128],
  white: [255, 255, 255],
};

/** The names of the colours in the middle of a picture and near its left edge. */
export function coloursIn(png: Uint8Array): string {
  const { data, width, height } = PNG.sync.read(Buffer.from(png));
  const at = (share: number) => {
    const start = ((height >> 1) * width + Math.floor(width * share)) * 4;
    const pixel = [...data.subarray(start, start + 3)];
    const isNear = (colour: number[]) => colour.every((part, index) => Math.abs(part - pixel[index]!) < 12);
    return Object.entries(COLOURS).find(([, colour]) => isNear(colour))?.[0] ?? pixel.join();
  };
  return `${at(0.5)} on ${at(0.05)}`;
}

const square = (fill: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="5"><rect width="8" height="5" fill="${fill}"/></svg>`;

/** One pixel that is red for 20 ms, and then blue for ten minutes. */
const TWO_FRAME_GIF = Buffer.from(
  '474946383961 0100 0100 800000 ff0000 0000ff 21f9040002000000 2c000000000100010000 0202440100'
    .concat('21f9040060ea0000 2c000000000100010000 02024c0100 3b')
    .replaceAll(' ', ''),
  'hex',
);

/** Each slide's content, and what its thumbnail shows. */
const SLIDES = [
  ['states', '', 'red on navy'],
  ['on-body', '', 'lime on yellow'],
  ['picture', '', 'fuchsia on navy'],
  ['counted', '<p class="substep fill"></p>', 'aqua on navy'],
  ['painted', '<canvas class="fill"></canvas><script>runs.push("script")</script>', 'yellow on navy'],
  ['film', '<video class="fill" poster="css/poster.svg" autoplay></video>', 'lime on navy'],
  ['made', '<colour-box class="fill"></colour-box><iframe hidden></iframe>', 'blue on navy'],
  ['moving', '<img class="fill" src="two.gif" onload="runs.push(\'handler\')">', 'red on navy'],
  ['entering', '<p class="fill"></p>', 'fuchsia on navy'],
  ['symbol', '<p class="fill"><svg viewBox="0 0 8 5"><use href="#shape"/></svg></p>', 'aqua on navy'],
  ['defining', '<svg width="0"><rect id="shape" width="8" height="5" fill="aqua"/></svg>', 'white on navy'],
] as const;

export const EXPECTED_COLOURS = SLIDES.map(([, , colours]) => colours);

/** Writes `talk.html`, whose slides each look right only if one kind of style or content is copied right. */
export function writeStyledDeck(site: Site): string {
  site.write('css/dot.svg', square('fuchsia'));
  site.write('css/poster.svg', square('lime'));
  site.write('two.gif', TWO_FRAME_GIF);
  site.write('frame.html', '<script>parent.postMessage("frame", "*")</script>');
  site.write('css/imported.css', '#impress #picture { background: url(dot.svg) 0 0 / cover }');
  site.write(
    'css/deck.css',
    `@import "imported.css";
    :root { --first: red }
    html body { background: navy }
    .step { position: relative; opacity: 0; transition: opacity 9s }
    .step.active { opacity: 1 }
    .fill { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0 }
    #states.present.active { background: var(--accent, var(--first)) }
    html .impress-on-on-body { background: yellow }
    .impress-on-on-body #on-body { background: lime }
    .step:nth-child(4) .substep { background: aqua }
    #entering.present p { animation: enter 90s both }
    @keyframes enter { from { background: red } to { background: fuchsia } }`,
  );
  const steps = SLIDES.map(
    ([id, content], index) => `<div id="${id}" class="step" data-x="${index * 1500}">${content}</div>`,
  );
  const head = `<link rel="stylesheet" href="css/deck.css"><script>
    const runs = [];
    addEventListener('message', ({ data }) => data === 'frame' && runs.push(data));
    customElements.define('colour-box', class extends HTMLElement {
      constructor() {
        super();
        runs.push('element');
        this.attachShadow({ mode: 'open' }).innerHTML = '<style>p { margin: 0; background: blue }</style><p></p>';
        this.shadowRoot.lastChild.style.cssText = 'position: absolute; inset: 0';
      }
    });</script></head>`;
  const after = `const pen = document.querySelector('canvas').getContext('2d');
    pen.fillStyle = 'yellow';
    pen.fillRect(0, 0, 300, 150);`;
  // impress.js moves the steps when it starts, which loads a frame again if it has loaded by then.
  const loadFrame = `<script>document.querySelector('iframe').src = 'frame.html'</script>`;
  const source = deckHtml(steps.join('\n'), { script: 'edit', after })
    .replace('</head>', head)
    .replace('<script src="impresario', `${loadFrame}$&`);
  site.write('talk.html', source);
  return source;
}
