import { defaultTreeAdapter, type DefaultTreeAdapterTypes as Tree, parse } from 'parse5';
import { type Attributes, hasClass } from './attributes';
import { InputError } from '../input-error';

/** An element of the source, where a browser's parser finds it. Offsets count in the decoded text. */
export interface Tag {
  readonly name: string;
  readonly attributes: Attributes;
  /** The start tag runs from `start` to `openEnd`, the content to `closeStart`, and the end tag to `end`. */
  readonly start: number;
  readonly openEnd: number;
  readonly closeStart: number;
  readonly end: number;
  readonly line: number;
  /** Its place in `Markup.tags`. */
  readonly order: number;
  readonly parent: Tag | null;
  readonly node: Tree.Element;
}

export interface Markup {
  readonly text: string;
  /** Every element that has a start tag, in document order. Comments, scripts and templates hold none. */
  readonly tags: readonly Tag[];
  /** Absent in a page whose root is made by a script, or that is no deck. */
  readonly root: Tag | null;
  readonly steps: readonly Tag[];
}

const MAX_STEPS = 20_000;
const TITLE_LENGTH = 80;
const UNSHOWN_ELEMENTS = ['script', 'style', 'noscript', 'title', 'desc'];

function parseDocument(text: string): Tree.Document {
  let stepCount = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(name, namespace, attrs) {
      const isStep = attrs.some((attr) => attr.name === 'class' && /(^|\s)step(\s|$)/.test(attr.value));
      if (isStep && ++stepCount > MAX_STEPS) {
        throw new InputError(
          `the deck has more than ${MAX_STEPS.toLocaleString('en')} steps, which is the limit`,
        );
      }
      return defaultTreeAdapter.createElement(name, namespace, attrs);
    },
  };
  // parse5 throws on half of a surrogate pair.
  return parse(text.replace(/\p{Surrogate}/gu, '\ufffd'), { sourceCodeLocationInfo: true, treeAdapter });
}

function listTags(document: Tree.Document, textLength: number): Tag[] {
  const tags: Tag[] = [];
  const pending: [Tree.ParentNode, Tag | null][] = [[document, null]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    let tag = parent;
    if ('tagName' in node && node.sourceCodeLocation?.startTag) {
      const { startTag, endTag, endOffset } = node.sourceCodeLocation;
      const end = Math.min(Math.max(endOffset, startTag.endOffset), textLength);
      tag = {
        name: node.tagName,
        attributes: Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])),
        start: startTag.startOffset,
        openEnd: startTag.endOffset,
        closeStart: endTag?.startOffset ?? end,
        end,
        line: startTag.startLine,
        order: tags.length,
        parent,
        node,
      };
      tags.push(tag);
    }
    for (let index = node.childNodes.length - 1; index >= 0; index--) {
      const child = node.childNodes[index]!;
      if ('tagName' in child) pending.push([child, tag]);
    }
  }
  return tags;
}

/** The elements below `tag`, in document order. */
export function tagsInside(markup: Pick<Markup, 'tags'>, tag: Tag): Tag[] {
  let end = tag.order + 1;
  while ((markup.tags[end]?.parent?.order ?? -1) >= tag.order) end++;
  return markup.tags.slice(tag.order + 1, end);
}

/** The root that the deck's script names, else `#impress`, else the nearest element with an id around all steps. */
function findRoot(text: string, tags: Tag[], steps: Tag[], rootId?: string): Tag | null {
  const withId = (id: string): Tag | undefined => tags.find((tag) => tag.attributes.id === id);
  if (rootId !== undefined) return withId(rootId) ?? null;
  const named = tags
    .filter((tag) => tag.name === 'script')
    .map(
      (tag) => /\bimpress\s*\(\s*["'`]([^"'`]+)["'`]\s*\)/.exec(text.slice(tag.openEnd, tag.closeStart))?.[1],
    )
    .map((id) => (id === undefined ? undefined : withId(id)));
  const root = named.find(Boolean) ?? withId('impress');
  if (root) return root;
  for (let around = steps[0]?.parent; around; around = around.parent) {
    if (around.attributes.id && around.end >= steps.at(-1)!.openEnd) return around;
  }
  return null;
}

/** Finds the root and the steps of a page as a browser would, however malformed it is. */
export function parseMarkup(text: string, rootId?: string): Markup {
  const document = parseDocument(text);
  const tags = listTags(document, text.length);
  // Without a doctype, class names match in any letter case.
  const stepClass = new RegExp(
    '(^|[\\t\\n\\f\\r ])step([\\t\\n\\f\\r ]|$)',
    document.mode === 'quirks' ? 'i' : '',
  );
  const isStep = (tag: Tag): boolean => stepClass.test(tag.attributes.class ?? '');
  const root = findRoot(text, tags, tags.filter(isStep), rootId);
  return { text, tags, root, steps: root ? tagsInside({ tags }, root).filter(isStep) : [] };
}

/** An element's text, as `textContent` gives it, or only the part that is shown when `isShown` is given. */
export function textOf(tag: Tag, isShown?: (element: Tree.Element) => boolean, maxLength = Infinity): string {
  let text = '';
  const pending: Tree.ChildNode[] = [tag.node];
  for (let node = pending.pop(); node && text.length < maxLength; node = pending.pop()) {
    if (node.nodeName === '#text') text += (node as Tree.TextNode).value;
    if (!('tagName' in node) || (isShown && node !== tag.node && !isShown(node))) continue;
    if (isShown && /^(br|p|li|div|td|h\d)$/.test(node.tagName)) text += ' ';
    for (let index = node.childNodes.length - 1; index >= 0; index--) pending.push(node.childNodes[index]!);
  }
  return text;
}

function isSlideText(element: Tree.Element): boolean {
  const classes = element.attrs.find(({ name }) => name === 'class')?.value ?? '';
  return !UNSHOWN_ELEMENTS.includes(element.tagName) && !/(^|\s)(notes|step)(\s|$)/.test(classes);
}

/** The first heading of some Markdown, or else its first line, without the marks. */
function markdownTitle(source: string): string {
  const line = /^\s*#+ +(.+)/m.exec(source)?.[1] ?? source.split('\n')[0]!;
  return line.replace(/!?\[([^[\]]*)\]\([^()]*\)/g, '$1').replace(/^[-+>] |[*`]| #+\s*$/g, '');
}

/** What a person would call a slide: its `title`, its first heading, its first words, or a picture's `alt` or file. May be empty. */
export function titleOf(markup: Markup, tag: Tag): string {
  let heading: Tag | undefined;
  const inside: Tag[] = [];
  for (let at = tag.order + 1; !heading && (markup.tags[at]?.parent?.order ?? -1) >= tag.order; at++) {
    const inner = markup.tags[at]!;
    if (hasClass(inner, 'step')) break;
    inside.push(inner);
    if (/^h[1-6]$/.test(inner.name)) heading = inner;
  }
  const words = (element?: Tag): string => (element ? textOf(element, isSlideText, 2000).trim() : '');
  const isMarkdown = [tag, ...inside].some((each) => hasClass(each, 'markdown'));
  const text = words(heading) || (isMarkdown ? markdownTitle(words(tag)) : words(tag));
  const pictures = inside.filter(({ name }) => name === 'img').map(({ attributes }) => attributes);
  const names = [
    ...pictures.map(({ alt }) => alt),
    ...pictures.map(({ src = '' }) => (/^data:/i.test(src) ? '' : src.split(/[?#]/)[0]!.split('/').at(-1))),
  ];
  return shortTitle([tag.attributes.title, text, ...names].find((name) => name?.trim()) ?? '');
}

/** Text cut down to one short line. */
export function shortTitle(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ').trim()];
  return characters.length > TITLE_LENGTH
    ? `${characters.slice(0, TITLE_LENGTH - 1).join('')}…`
    : characters.join('');
}
