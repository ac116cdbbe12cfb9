/** Writes a deck's HTML as a person would lay it out. */
import { serializeOuter } from 'parse5';
import {
  addClass,
  attribute,
  type Element,
  elementsIn,
  isBlank,
  isElement,
  makeElement,
  type Node,
  setAttribute,
  textIn,
} from '../markdown/tree';
import type { Slide } from '../markdown/slide';
import { FONT_PX } from './fit';
import type { Spot } from './sections';

export interface PlacedSlide {
  readonly slide: Slide;
  readonly fontPx: number;
  readonly spot: Spot;
}

export interface PageFacts {
  readonly title: string;
  readonly lang: string;
  readonly author?: string;
  readonly description?: string;
}

const BLOCK = /^(h\d|p|ul|ol|li|pre|table|thead|tbody|tr|blockquote|div|figure|dl|dt|dd|hr)$/;
const MAX_ID_LENGTH = 32;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' }[mark]};`);

/** Blocks on lines of their own, indented; all else as it is. */
function printed(node: Node, indent: string): string {
  const children =
    isElement(node) && node.tagName !== 'pre' ? node.childNodes.filter((child) => !isBlank(child)) : [];
  if (!children.some(({ nodeName }) => BLOCK.test(nodeName))) {
    const html = serializeOuter(node).trim();
    return (
      indent +
      (html.includes('<pre')
        ? html.replace(/\n(?=<\/code><\/pre>$)/, '')
        : html.replace(/>\n(?=<\/?t[dhr])/g, '>').replaceAll('\n', `\n${indent}  `))
    );
  }
  const element = node as Element;
  const [open, close] = serializeOuter({ ...element, childNodes: [] }).split(/(?=<\/\w+>$)/);
  const runs: Node[][] = [];
  for (const child of element.childNodes) {
    const last = runs.at(-1)?.at(-1);
    if (!last || BLOCK.test(child.nodeName) || BLOCK.test(last.nodeName)) runs.push([]);
    runs.at(-1)!.push(child);
  }
  const lines = runs.map((run) =>
    run.length === 1
      ? printed(run[0]!, `${indent}  `)
      : `${indent}  ${run
          .map((each) => serializeOuter(each))
          .join('')
          .trim()}`,
  );
  return [indent + open, ...lines.filter((line) => line.trim()), indent + close].join('\n');
}

export function titleOf({ body }: Slide): string {
  const heading = elementsIn(body, /^h\d$/)[0];
  return heading ? textIn(heading).replace(/\s+/g, ' ').trim() : '';
}

const slugOf = (text: string): string => (text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-');

/** An id for each slide, from its heading. In ASCII, since impress.js 1.1 does not find another in an address. */
function idsOf(slides: readonly Slide[]): string[] {
  const written = slides.flatMap(({ body }) => elementsIn(body).map((element) => attribute(element, 'id')));
  const taken = new Set(['impress', 'overview', 'impress-toolbar', 'impress-help', ...written]);
  return slides.map((slide, index) => {
    const slug = slugOf(
      titleOf(slide)
        .normalize('NFKD')
        .replace(/\p{M}|['’]/gu, '')
        .replace(/[^\0-\x7f]/g, ' '),
    );
    const short =
      slug.length > MAX_ID_LENGTH ? slug.slice(0, MAX_ID_LENGTH + 1).replace(/-[^-]*$/, '') : slug;
    const stem = /^(?!step(-\d+)?$)[a-z]/.test(short) ? short : `slide-${index + 1}`;
    let id = stem;
    for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`;
    taken.add(id);
    return id;
  });
}

/** Points links to a heading, or to a slide's number, at that slide. */
function linkSlides(slides: readonly Slide[], ids: readonly string[]): void {
  const firsts = slides.flatMap(({ line }, index) => (line === slides[index - 1]?.line ? [] : [index]));
  for (const link of slides.flatMap(({ body }) => elementsIn(body, /^a$/))) {
    const name = /^(?:#\/?|\/(?=\d+$))(.+)$/.exec(attribute(link, 'href') ?? '')?.[1];
    if (!name) continue;
    const slug = slugOf(new URLSearchParams(`name=${name}`).get('name')!);
    const byHeading = slides.findIndex(({ body }) =>
      elementsIn(body, /^h\d$/).some((heading) => slugOf(textIn(heading)) === slug),
    );
    const id = ids[/^\d+$/.test(name) ? (firsts[Number(name) - 1] ?? -1) : byHeading];
    if (id) setAttribute(link, 'href', `#${id}`);
  }
}

function stepHtml({ slide, fontPx, spot }: PlacedSlide, id: string): string {
  const { body, notes, backdrop, isLead } = slide;
  const hasWords = body.childNodes.some((node) => !isBlank(node));
  const step = makeElement('div', {
    id,
    class: ['step', 'slide', isLead && 'lead', backdrop && hasWords && `picture-${backdrop.side}`]
      .filter(Boolean)
      .join(' '),
    'data-x': String(spot.x),
    'data-y': String(spot.y),
    ...(spot.scale !== 1 && { 'data-scale': String(spot.scale) }),
    ...(fontPx !== FONT_PX && { style: `font-size: ${fontPx}px` }),
  });
  if (backdrop) addClass(backdrop.picture, 'backdrop');
  addClass(notes, 'notes');
  const parts = [
    ...(backdrop ? [backdrop.picture] : []),
    ...body.childNodes,
    ...(textIn(notes).trim() ? [notes] : []),
  ];
  const [open, close] = serializeOuter(step).split(/(?=<\/div>$)/);
  return [`      ${open}`, ...parts.map((part) => printed(part, '        ')), `      ${close}`].join('\n');
}

export function pageHtml(
  { title, lang, author, description }: PageFacts,
  placed: readonly PlacedSlide[],
): string {
  const slides = placed.map(({ slide }) => slide);
  const ids = idsOf(slides);
  linkSlides(slides, ids);
  const metas = Object.entries({ author, description }).map(([name, content]) =>
    content ? `\n    <meta name="${name}" content="${escaped(content)}">` : '',
  );
  return `<!doctype html>
<html lang="${escaped(lang)}">
  <head>
    <meta charset="utf-8">
    <title>${escaped(title)}</title>${metas.join('')}
    <link rel="stylesheet" href="style.css">
  </head>
  <body class="impress-not-supported">
    <!-- Each .step is a slide. Space goes on, and P opens the speaker's notes. -->
    <div id="impress" data-width="1280" data-height="720" data-max-scale="4" data-transition-duration="800">
${placed.map((each, index) => stepHtml(each, ids[index]!)).join('\n\n')}

      <div id="overview" class="step" data-x="0" data-y="0" data-scale="1"></div>
    </div>

    <script src="impress.js"></script>
    <script>
      impress().init();
    </script>
  </body>
</html>
`;
}
