/** Makes a slide of its Markdown, with what Marp and Slidev add to that: notes, clicks, columns and placed pictures. */
import { parseFragment } from 'parse5';
import { renderMarkdown, type Warn } from './render';
import type { Settings, SlideSource } from './split';
import {
  addClass,
  attribute,
  descendants,
  type Element,
  elementsIn,
  isBlank,
  isElement,
  makeElement,
  replaceNode,
  setAttribute,
  textIn,
} from './tree';

export interface Slide {
  /** Holds its blocks. */
  readonly body: Element;
  readonly notes: Element;
  /** A picture behind the words or beside them. */
  readonly backdrop?: { readonly picture: Element; readonly side: 'full' | 'left' | 'right' };
  /** Whether it says that it opens a section. */
  readonly isLead: boolean;
  readonly line: number;
}

const DIRECTIVE =
  /^_?(theme|style|headingDivider|lang|size|math|title|author|description|keywords|url|image|marp|paginate|header|footer|class|background\w*|color|transition)\s*:/;
const TOOL_COMMENT = /^(fit$|prettier-ignore|markdownlint-|lint (dis|en)able)/;
const LEAD = /\b(lead|cover|section|intro)\b/;
const PICTURE_WORD = /^(bg|(left|right)(:\d+%)?|(w|h|width|height):\S+)$/;
const BACKDROP_WORD = /^(fit|contain|cover|auto|vertical|[\d.]+%|[a-z-]+:\S+|blur|grayscale|sepia|invert)$/;
const COLUMN_MARK = /^::(left|right|default)::$/;

function parse(markdown: string, isMarp: boolean, warn: Warn): Element {
  const body = makeElement('div', {}, parseFragment(renderMarkdown(markdown, isMarp, warn)).childNodes);
  for (const element of elementsIn(body)) {
    const isScript = ({ name, value }: Element['attrs'][number]): boolean =>
      /^(on|@|:|srcdoc)/.test(name) || /^\s*javascript:/i.test(value);
    if (/^(script|style)$/.test(element.tagName)) {
      warn(`a <${element.tagName}> was left out`);
      replaceNode(element);
    } else if (element.attrs.some(isScript)) {
      warn(`a script on a <${element.tagName}> was left out`);
      element.attrs = element.attrs.filter((each) => !isScript(each));
    }
    // impress.js would take it for a slide.
    setAttribute(element, 'class', attribute(element, 'class')?.replace(/(?<=^|\s)step(?=\s|$)/g, 'stage'));
  }
  return body;
}

/** Takes the comments out, and gives those that are notes and those that are Marp's directives. */
function takeComments(body: Element): { notes: string[]; directives: string[] } {
  const texts = descendants(body).flatMap((node) => {
    if (!('data' in node)) return [];
    replaceNode(node);
    const indent = Math.min(
      ...(node.data.match(/(?<=\n)[ \t]*(?=\S)/g) ?? []).map(({ length }) => length),
      80,
    );
    return node.data.replace(new RegExp(`(?<=\\n)[ \\t]{0,${indent}}`, 'g'), '').trim() || [];
  });
  const isDirective = (text: string): boolean => DIRECTIVE.test(text) || TOOL_COMMENT.test(text);
  return { notes: texts.filter((text) => !isDirective(text)), directives: texts.filter(isDirective) };
}

function makeSubsteps(body: Element): void {
  for (const element of elementsIn(body)) {
    if (element.attrs.some(({ name }) => /^v-(click|after)/.test(name))) addClass(element, 'substep');
    element.attrs = element.attrs.filter(({ name }) => !name.startsWith('v-'));
  }
  for (const element of elementsIn(body, /^v-/).reverse()) {
    const blocks = element.childNodes.filter((node) => !isBlank(node));
    const [only] = blocks;
    if (element.tagName === 'v-clicks') {
      const items = blocks
        .filter(isElement)
        .flatMap((block) => (/^[uo]l$/.test(block.tagName) ? block.childNodes.filter(isElement) : [block]));
      for (const item of items) addClass(item, 'substep');
      replaceNode(element, element.childNodes);
    } else if (only && blocks.length === 1 && isElement(only)) {
      addClass(only, 'substep');
      replaceNode(element, blocks);
    } else {
      replaceNode(element, [
        makeElement(blocks.every(isElement) ? 'div' : 'span', { class: 'substep' }, element.childNodes),
      ]);
    }
  }
}

/** Reads the words that Marp puts into `alt`. The first picture that says `bg` is taken out, as the backdrop. */
function placePictures(body: Element, settings: Settings): Slide['backdrop'] {
  const named = [settings.image, settings.background].find(
    (value) => typeof value === 'string' && /\.\w{3,4}$|^https?:/.test(value),
  );
  const sideIn = (text: string): 'full' | 'left' | 'right' =>
    (/\b(left|right)\b/.exec(text)?.[1] as 'left' | 'right' | undefined) ?? 'full';
  let backdrop = named
    ? { picture: makeElement('img', { src: String(named), alt: '' }), side: sideIn(String(settings.layout)) }
    : undefined;
  for (const picture of elementsIn(body, /^img$/)) {
    const words = attribute(picture, 'alt')?.split(/\s+/) ?? [];
    const isBackdrop = words.includes('bg');
    const isMarps = (word: string): boolean =>
      isBackdrop
        ? PICTURE_WORD.test(word) || BACKDROP_WORD.test(word)
        : /^(w|h|width|height):\S+$/.test(word);
    for (const [, axis, px] of words.map((word) => /^(w|h)(?:idth|eight)?:(\d+)(?:px)?$/.exec(word) ?? []))
      if (px && !isBackdrop) setAttribute(picture, axis === 'w' ? 'width' : 'height', px);
    setAttribute(picture, 'alt', words.filter((word) => !isMarps(word)).join(' '));
    if (!isBackdrop || backdrop) continue;
    replaceNode(picture);
    backdrop = { picture, side: sideIn(words.filter(isMarps).join(' ')) };
  }
  for (const paragraph of elementsIn(body, /^p$/)) {
    const parts = paragraph.childNodes.filter((node) => !isBlank(node) && node.nodeName !== 'br');
    if (parts.length === 0) replaceNode(paragraph);
    else if (!textIn(paragraph).trim() && elementsIn(paragraph, /^img$/).length > 0)
      replaceNode(paragraph, [makeElement('figure', {}, parts)]);
  }
  return backdrop;
}

/** Slidev's `::left::` and `::right::`. What comes before the first is in the left column, but for a heading. */
function makeColumns(body: Element): void {
  for (const grid of elementsIn(body, /^div$/)) {
    const isPair = grid.childNodes.filter(isElement).length === 2;
    if (isPair && grid.attrs.some(({ value }) => /\bcols-2\b/.test(value))) addClass(grid, 'columns');
  }
  const blocks = body.childNodes.filter((node) => !isBlank(node));
  const marks = blocks.filter((node) => COLUMN_MARK.test(textIn(node).trim()));
  const right = marks.find((mark) => textIn(mark).includes('right'));
  const left = marks.find((mark) => textIn(mark).includes('left'));
  if (right) {
    const [first, middle] = [
      left
        ? blocks.indexOf(left)
        : /^h\d$/.test(blocks[0]!.nodeName) &&
            blocks[blocks.indexOf(right) + 1]?.nodeName !== blocks[0]!.nodeName
          ? 1
          : 0,
      blocks.indexOf(right),
    ];
    const columns = [blocks.slice(first, middle), blocks.slice(middle + 1)].map((own) =>
      makeElement('div', {}, own),
    );
    replaceNode(right, [makeElement('div', { class: 'columns' }, columns)]);
  }
  for (const mark of marks) if (mark.parentNode) replaceNode(mark);
}

export function readSlide({ markdown, settings, line }: SlideSource, isMarp: boolean, warn: Warn): Slide {
  if (settings.src)
    warn(`the slides of ${String(settings.src)} were not taken in: paste them into this file`);
  const body = parse(markdown.replace(/^::(left|right|default)::[ \t]*$/gm, '\n$&\n'), isMarp, warn);
  const { notes, directives } = takeComments(body);
  makeSubsteps(body);
  const backdrop = placePictures(body, settings);
  makeColumns(body);
  const kinds = [settings.layout, ...directives.map((text) => /^_class\s*:(.*)/m.exec(text)?.[1])];
  return {
    body,
    notes: parse(notes.join('\n\n').replace(/\[click(:\d+)?\] ?/g, ''), false, () => {}),
    backdrop,
    isLead: LEAD.test(kinds.join(' ')),
    line,
  };
}
