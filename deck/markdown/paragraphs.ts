/** Reads HTML as the flat list of paragraphs that Markdown can write, so that two pieces compare equal if they look the same. */
import { type DefaultTreeAdapterTypes as Tree, parseFragment, serializeOuter } from 'parse5';

/** Inline formatting, or with `html` an element that holds no text, such as a picture. */
export interface Inline {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** The same for two that look the same. */
  readonly key: string;
  readonly html?: string;
}

/** One character, or one object in the text. */
export interface Letter {
  /** A line break is `\n`, any other white space outside code blocks one space, and an object `OBJECT`. */
  readonly text: string;
  readonly object?: Inline;
  /** The outermost first. */
  readonly formats: readonly Inline[];
}

/** A paragraph, heading, code block, rule or table row. A list item's text counts as a paragraph in it. */
export interface Paragraph {
  /** `p`, `h1` to `h6`, `pre`, `hr`, `tr`, or `thead` for a table's first row. */
  readonly name: string;
  /** What it is inside of, from the outside: `blockquote`, `ul`, `li`, or `ol` with its first number, as in `ol 1`. */
  readonly path: readonly string[];
  /** How many of those it shares with the paragraph before it. It is the first in the others. */
  readonly shared: number;
  /** Whether it has a `<p>` of its own, which in a list takes blank lines. */
  readonly isLoose: boolean;
  /** Alignment by a style, which Markdown cannot write. */
  readonly alignment: string;
  readonly letters: readonly Letter[];
}

export const OBJECT = '\ufffc';
/** Shows as nothing. It stands in for an escape that a library lacks. */
export const ZERO_WIDTH = '\u200b';
/** The object between two cells of a table row. */
export const CELL: Inline = { name: 'td', attributes: {}, key: '|' };

const SYNONYMS: Record<string, string> = { b: 'strong', i: 'em', s: 'del', strike: 'del' };
const BLOCKS =
  /^(p|h[1-6]|div|section|article|aside|header|footer|figure|figcaption|center|d[ltd]|table|t(head|body|foot)|caption|details|summary)$/;
const OBJECTS = /^(img|input|svg|math|mjx-container|video|audio|iframe|canvas|script|style)$/;

function inlineOf(element: Tree.Element): Inline {
  const name = SYNONYMS[element.tagName] ?? element.tagName;
  const counts = (attribute: string): boolean =>
    /^(strong|em|del|code|a)$/.test(name) || OBJECTS.test(name)
      ? /^(href|src|alt|title|checked)$/.test(attribute)
      : true;
  const attrs = element.attrs.filter((attr) => counts(attr.name) && (attr.value || attr.name === 'checked'));
  const key = [name, ...attrs.map((attr) => `${attr.name}=${attr.value}`).sort()].join(' ');
  const attributes = Object.fromEntries(attrs.map((attr) => [attr.name, attr.value]));
  return { name, attributes, key, ...(OBJECTS.test(name) && { html: serializeOuter(element) }) };
}

export const hasFormat = (letter: Letter | undefined, { key }: Inline): boolean =>
  letter?.formats.some((format) => format.key === key) ?? false;

const isBlank = ({ text }: Letter): boolean => text === ' ' || text === '\n';
const isEdge = (letter?: Letter): boolean => !letter || letter.object === CELL;

/** Drops the white space that does not show, and takes formats off the white space at their ends. */
export function tidied(letters: readonly Letter[]): Letter[] {
  const kept: Letter[] = [];
  for (const letter of [...letters, undefined]) {
    const last = kept.at(-1);
    if (letter?.text === ' ' && (isEdge(last) || isBlank(last!))) continue;
    if (letter?.text === '\n' && last?.text === ' ') kept.pop();
    if (isEdge(letter)) while (kept.length > 0 && isBlank(kept.at(-1)!)) kept.pop();
    if (letter) kept.push(letter);
  }
  kept.forEach((letter, at) => {
    if (!isBlank(letter) || letter.formats.length === 0) return;
    let next = at;
    while (isBlank(kept[next]!)) next++;
    const goesOn = (format: Inline): boolean =>
      hasFormat(kept[at - 1], format) &&
      hasFormat(kept[next], format) &&
      (format.name !== 'code' || letter.text === ' ');
    kept[at] = { ...letter, formats: letter.formats.filter(goesOn) };
  });
  return kept;
}

function codeIn(node: Tree.ChildNode): string {
  if (!('tagName' in node)) return 'value' in node ? node.value : '';
  const text = node.childNodes.map(codeIn).join('');
  return node.tagName === 'br'
    ? '\n'
    : /^(p|div)$/.test(node.tagName)
      ? `\n${text.replace(/\n$/, '')}`
      : text;
}

const attributeOf = (element: Tree.Element, name: string): string =>
  element.attrs.find((attr) => attr.name === name)?.value ?? '';

class Reader {
  readonly paragraphs: Paragraph[] = [];
  #containers: { name: string }[] = [];
  #lastContainers: { name: string }[] = [];
  #letters: Letter[] = [];
  #block?: Tree.Element;
  #isInRow = false;

  read(nodes: readonly Tree.ChildNode[], formats: readonly Inline[]): void {
    for (const node of nodes) {
      if ('tagName' in node) this.#element(node, formats);
      else if ('value' in node) {
        for (const text of node.value.replace(/[\t\n\f\r\xa0]/g, ' ').replaceAll(ZERO_WIDTH, ''))
          this.#letters.push({ text, formats });
      }
    }
  }

  /** Ends the paragraph that is being read. One without text is left out, unless it `showsEmpty`. */
  end(showsEmpty = false): void {
    const letters = tidied(this.#letters);
    this.#letters = [];
    const name = /^h\d$/.exec(this.#block?.tagName ?? '')?.[0] ?? 'p';
    if (letters.length > 0 || showsEmpty) this.#add(name, letters);
  }

  #add(name: string, letters: Letter[]): void {
    const containers = this.#containers;
    let shared = 0;
    // Two bulleted lists in a row look like one.
    const isShared = (at: number): boolean =>
      containers[at] === this.#lastContainers[at] ||
      (containers[at]!.name === 'ul' && this.#lastContainers[at]?.name === 'ul');
    while (shared < containers.length && isShared(shared)) shared++;
    const style = this.#block ? attributeOf(this.#block, 'style') : '';
    this.paragraphs.push({
      name,
      path: containers.map((container) => container.name),
      shared,
      isLoose: this.#block?.tagName === 'p',
      alignment: /text-align:\s*(\w+)/.exec(style)?.[1] ?? '',
      letters,
    });
    this.#lastContainers = containers;
  }

  /** Whether the innermost container is a list item that has no paragraph yet. */
  get #isItemEmpty(): boolean {
    const item = this.#containers.at(-1);
    return item?.name === 'li' && !this.#lastContainers.includes(item);
  }

  #element(element: Tree.Element, formats: readonly Inline[]): void {
    const { tagName: name, childNodes } = element;
    const isContainer = /^(blockquote|[ou]l|li)$/.test(name);
    if (name === 'br') this.#letters.push({ text: '\n', formats });
    else if (OBJECTS.test(name)) this.#letters.push({ text: OBJECT, object: inlineOf(element), formats });
    else if (!isContainer && !BLOCKS.test(name) && !/^(pre|hr|tr)$/.test(name)) {
      const format = inlineOf(element);
      const isPlain = /^(span$|font\b|a$)/.test(format.key) || formats.some(({ key }) => key === format.key);
      this.read(childNodes, isPlain ? formats : [...formats, format]);
    } else if (this.#isInRow) {
      const last = this.#letters.at(-1);
      if (!isEdge(last) && last!.text !== '\n') this.#letters.push({ text: '\n', formats });
      this.read(childNodes, formats);
    } else {
      this.end();
      if (name === 'hr') this.#add(name, []);
      else if (name === 'pre') this.#code(element);
      else if (name === 'tr') this.#row(element);
      else this.#blockOrContainer(element, formats, isContainer);
    }
  }

  #code(element: Tree.Element): void {
    const code = codeIn(element)
      .replaceAll('\xa0', ' ')
      .replace(/^\s*\n/, '')
      .trimEnd();
    this.#add(
      'pre',
      [...code].map((text) => ({ text, formats: [] })),
    );
  }

  #row(row: Tree.Element): void {
    const cells = row.childNodes.filter((node) => 'tagName' in node);
    this.#isInRow = true;
    cells.forEach((cell, at) => {
      if (at > 0) this.#letters.push({ text: OBJECT, object: CELL, formats: [] });
      this.read(cell.childNodes, []);
    });
    this.#isInRow = false;
    this.#add(cells[0]?.tagName === 'th' ? 'thead' : 'tr', tidied(this.#letters.splice(0)));
  }

  #blockOrContainer(element: Tree.Element, formats: readonly Inline[], isContainer: boolean): void {
    const { tagName: name } = element;
    const [containers, block] = [this.#containers, this.#block];
    const isList = name === 'ul' || name === 'ol';
    // A browser nests a list straight in another, where it means the item before.
    if (isList && /^[ou]l/.test(containers.at(-1)?.name ?? '')) {
      const isAfterItem = this.#lastContainers[containers.length - 1] === containers.at(-1);
      this.#containers = [
        ...containers,
        isAfterItem ? this.#lastContainers[containers.length]! : { name: 'li' },
      ];
    }
    if (isList && this.#isItemEmpty) this.end(true);
    if (isContainer) {
      const start = name === 'ol' ? ` ${attributeOf(element, 'start') || 1}` : '';
      this.#containers = [...this.#containers, { name: name + start }];
    }
    this.#block = element;
    this.read(element.childNodes, formats);
    this.end(/^h\d$/.test(name) || (name === 'li' && this.#isItemEmpty));
    [this.#containers, this.#block] = [containers, block];
  }
}

export function paragraphsOf(html: string): Paragraph[] {
  const reader = new Reader();
  reader.read(parseFragment(html).childNodes, []);
  reader.end();
  return reader.paragraphs;
}

/** The same for two letters that look the same. */
export function letterKey(letter: Letter): string {
  if (isBlank(letter) || (!letter.object && letter.formats.length === 0)) return letter.text;
  return `${letter.object?.key ?? letter.text}\0${letter.formats.map(({ key }) => key).sort()}\0`;
}

/** The same for two paragraphs that look the same, wherever they stand. */
export function contentKey({ name, letters }: Pick<Paragraph, 'name' | 'letters'>): string {
  const text = letters.map(letterKey).join('');
  // Libraries turn a code block's tabs into spaces, and drop the spaces at the ends of its lines.
  return `${name} ${name === 'pre' ? text.replace(/[\t ]+$/gm, '').replaceAll('\t', '    ') : text}`;
}

/** The same for two paragraphs that stand in the same kind of place. */
export const placeKey = ({ path, shared, alignment }: Paragraph): string => `${path} ${shared} ${alignment}`;

export const paragraphKey = (paragraph: Paragraph): string =>
  `${placeKey(paragraph)} ${contentKey(paragraph)}`;

export const plainText = (letters: readonly Letter[]): string => letters.map(({ text }) => text).join('');
