import { createRequire } from 'node:module';
import fc from 'fast-check';
import { marked } from 'marked';
import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { describe, expect, test } from 'vitest';
import { deckAround } from '../../e2e/support/structure';
import { markdownParts } from '../model/markdown';
import { openDeck } from '../model/open';
import { textOf } from '../source/markup';
import { contentSource } from '../structure/content';
import { applyMarkdownEdit } from './typing';

const { markdown } = createRequire(import.meta.url)('markdown');
const LIBRARIES = {
  marked: (text: string) => marked.parse(text, { async: false }),
  'markdown-js': (text: string): string => markdown.toHTML(text),
};
const RELEASE = deckAround('<p class=step>').release;
type Name = keyof typeof LIBRARIES;

function open(name: Name, content: string, classes = 'step markdown') {
  const bytes = Buffer.from(
    `<meta charset=utf-8><div id=impress><div class="${classes}">${content}</div></div>`,
  );
  const release = { ...RELEASE, plugins: true, dedentsMarkdown: name === 'marked' };
  return openDeck(bytes, { splitsMarkdown: true, release });
}

/** What a page load makes of a Markdown step. */
function loaded(name: Name, content: string): string {
  const deck = open(name, content);
  const parts = markdownParts(textOf(deck.steps[0]!.tag!), deck.release);
  expect(parts).toHaveLength(1);
  return LIBRARIES[name](parts[0]!);
}

function typed(name: Name, content: string, before: string, after: string, classes?: string): string {
  const deck = open(name, content, classes);
  const edited = applyMarkdownEdit(deck, deck.steps[0]!.key, before, after, LIBRARIES[name]);
  return contentSource(edited, edited.steps[0]!);
}

function replaced(name: Name, content: string, from: string | RegExp, to: string): string {
  const before = loaded(name, content);
  expect(before).toMatch(from);
  return typed(name, content, before, before.replace(from, to));
}

type Case = [name: string, source: string, from: string | RegExp, to: string, saved: string];

const EVERYWHERE: Case[] = [
  ['a word', '\n# Big #\n\nSome __bold__ words\n', 'bold', 'brave', '\n# Big #\n\nSome __brave__ words\n'],
  ['stars', 'a', '>a', '>a 2*3*4 my_var', 'a 2\\*3\\*4 my_var'],
  ['what needs no escape', 'a', '>a', '>a * b &lt; c &amp; [d] #1 - 2.', 'a * b < c & [d] #1 - 2.'],
  ['a star that pairs with an old one', 'a*b c', ' c', ' c*d', 'a*b c\\*d'],
  ['a link', 'a', '>a', '>[a](b)', '\\[a](b)'],
  ['a number', 'a', '>a', '>1. a', '1\\. a'],
  ['a slide break', 'a', '</p>', '</p><p>-----</p>', 'a\n\n\\-----'],
  ['a heading that ends in #', '# C', 'C', 'C #', '# C # #'],
  [
    'Enter in a paragraph',
    'one _two\nthree_ four\n',
    /\nthree/,
    '</em></p><p><em>three',
    'one _two_\n\n_three_ four\n',
  ],
  ['Enter before a dash', 'a - b', ' - ', '</p><p>- ', 'a\n\n\\- b'],
  ['Enter after a heading', 'Top\n===\n\nb', '</h1>', '</h1><p>new</p>', 'Top\n===\n\nnew\n\nb'],
  ['Enter and nothing more', '* a\n* b', 'b</li>', 'b</li><li><br></li>', '* a\n* b'],
  ['a line break', '* a b', 'a b', 'a<br>b', '* a  \n  b'],
  ['an item', '+   a\n+   b\n', 'a</li>', 'a</li><li>new</li>', '+   a\n+   new\n+   b\n'],
  ['a first item', '* a\n  * b', '<li>b', '<li>new</li><li>b', '* a\n  * new\n  * b'],
  ['a numbered item', '1. a\n2. b', 'b</li>', 'b</li><li>c</li>', '1. a\n2. b\n3. c'],
  ['an item of a loose list', '- a\n\n- b', /b<\/p>/, 'b</p></li><li><p>c</p>', '- a\n\n- b\n\n- c'],
  ['a nested item', '- a\n- b', /<\/li>\s*<li>b<\/li>/, '</li><ul><li>b</li></ul>', '- a\n  - b'],
  ['a deleted first item', '1. a\n2. b\n3. c', '<li>a</li>', '', '1. b\n3. c'],
  ['Enter in a quotation', '> a b\n> c', 'a b', 'a</p><p>b', '> a\n>\n> b\n> c'],
  ['joined paragraphs', '# a\n\nb\nc\n\nd', /<\/h1>\s*<p>b\nc<\/p>/, ' b\nc</h1>', '# a b c\n\nd'],
  ['a deleted bold word', 'a **b** c &eacute;', '<strong>b</strong> ', '', 'a c &eacute;'],
  ['a deleted link', 'a [b](u) `c`', /<a.*<\/a> /, '', 'a `c`'],
  ['a retyped link', '[b][1]\n\n[1]: u', '>b<', '>c<', '[c][1]\n\n[1]: u'],
  ['a definition among deleted paragraphs', '[a][1]\n\n[1]: u\n\nb', '<p>b</p>', '', '[a][1]\n\n[1]: u'],
  ['inline code', '`a`', '>a<', '>a*b*`c &lt;i&gt;<', '``a*b*`c &lt;i>``'],
  ['indented code', 'x\n\n    a\n\tb\n', />a\n/, '>a\n  *c*\n', 'x\n\n    a\n      *c*\n\tb\n'],
  ['a line of code that is indented by a tab', 'x\n\n\ta', '>a', '>a b', 'x\n\n\ta b'],
  ['beside a comment', 'a <!-- c -->b d', 'b d', 'd', 'a <!-- c -->d'],
  ['CRLF', '\r\n- a\r\n', '</li>', '</li><li>b</li>', '\r\n- a\r\n- b\r\n'],
  ['an empty slide', '\n', /^/, 'a', '\na\n'],
  ['deleting everything', '\n# a\n\nb\n', /[^]+/, '<h1><br></h1>', '\n\n'],
];

const ONLY: Record<Name, Case[]> = {
  marked: [
    [
      'indented source',
      '\n    # a\n\n    - b\n  ',
      '</ul>',
      '<li>c</li></ul><p>d</p>',
      '\n    # a\n\n    - b\n    - c\n\n    d\n  ',
    ],
    ['tags and references', 'a', '>a', '>&lt;b&gt; &amp;amp;', '\\&lt;b> \\&amp;amp;'],
    ['an address', 'a', '>a', '>http://a.org', 'http\\://a.org'],
    ['a fence', '~~~js\na\n~~~\n', 'a\n', 'a<br>  *b*\n-----\n', '~~~js\na\n  *b*\n----- \n~~~\n'],
    ['a fence in a fence', '```\na\n```', 'a\n', 'a\n```\n', '````\na\n```\n````'],
    ['a table', 'a | b\n--|--\nc | d', '>d<', '>d|e<br>f<', 'a | b\n--|--\nc | d\\|e&lt;br>f'],
    ['bold beside punctuation', '**a** b', 'a</strong> ', 'a.</strong>', '&lt;strong>a.&lt;/strong>b'],
    [
      'HTML in Markdown',
      '&lt;div class="x">\n  a *b*\n&lt;/div>\n\nc',
      'a *',
      'a d *',
      '&lt;div class="x">\n  a d *b*\n&lt;/div>\n\nc',
    ],
    [
      'HTML on one line',
      'c\n\n&lt;div class="x">a &lt;b>b&lt;/b>&lt;/div>',
      'a <',
      'a d <',
      'c\n\n&lt;div class="x">a d &lt;b>b&lt;/b>&lt;/div>',
    ],
    ['a task', '- [x] a', ' a', ' a b', '- [x] a b'],
  ],
  'markdown-js': [
    ['tags and references', 'a', '>a', '>&lt;b&gt; &amp;amp;', '&lt;b> &amp;amp;'],
    ['a quotation mark', 'a', '>a', '>&gt; a', '\u200b> a'],
    ['bullets before numbers', '- a\n\nb\n\n1. c', '<p>b</p>', '', '- a\n\n[//]: #\n\n1. c'],
  ],
};

describe.each(Object.keys(LIBRARIES) as Name[])('with %s', (name) => {
  test.each([...EVERYWHERE, ...ONLY[name]])('%s', (_, source, from, to, saved) => {
    expect(replaced(name, source, from, to)).toBe(saved);
  });

  test('what scripts made stays out of the source, and cannot be changed', () => {
    const source = 'a $x$ b\n\n    let c';
    const page =
      '<p>a <span class="math">𝑥</span> b</p><pre><code class="hljs"><span class="key">let</span> c</code></pre>';
    expect(typed(name, source, page, page.replace(' b', ' b*d*').replace('let', 'var'))).toBe(
      'a $x$ b\\*d\\*\n\n    var c',
    );
    expect(() => typed(name, 'a', '<p>a</p><p>b</p>', '<p>a</p><p>b c</p>')).toThrow(/A script wrote/);
    expect(() => typed(name, source, page, page.replace('𝑥', 'y'))).toThrow(/A script wrote that part/);
  });

  test('an empty item that earlier typing left in the page takes words', () => {
    const page = '<ul><li>a</li><li><br></li></ul>';
    expect(typed(name, '- a', page, page.replace('<br>', 'b'))).toBe('- a\n- b');
  });

  test('blocks of Markdown and the HTML around them are typed in together', () => {
    const source = `<H1>Top</H1><p class=markdown>- a\n-----\nb</p><div class="notes markdown">c</div>`;
    const page = `<h1>Top</h1><p class="markdown"><ul><li>a</li></ul></p><p class="markdown"><p>b</p></p><div class="notes markdown"><p>c</p></div>`;
    const after = page.replace('Top', '*Top*').replace('</ul>', '<li>*d*</li></ul>').replace('>b', '>b e');
    expect(typed(name, source, page, after, 'step')).toBe(
      source.replace('Top', '*Top*').replace('- a', '- a\n- \\*d\\*').replace('\nb', '\nb e'),
    );
  });

  test('alignment is refused by name', () => {
    expect(() => replaced(name, 'a', '<p>', '<p style="text-align: center">')).toThrow(
      /the alignment of "a"/,
    );
  });
});

test('a line break in a heading is refused by name where the library has no way to write it', () => {
  expect(() => replaced('markdown-js', '# a b', 'a b', 'a<br>b')).toThrow(
    /a line break in the heading "a b"/,
  );
});

/** A line of a slide as the test sees it: the tags that it stands in, and each character with its formats. */
interface Line {
  tags: string[];
  characters: { text: string; formats: string[] }[];
}

function linesOf(html: string): Line[] {
  const lines: Line[] = [];
  let line: Line | undefined;
  const visit = (node: Tree.ChildNode, tags: string[], formats: string[]): void => {
    const add = (text: string) => {
      if (!line && !text.trim()) return;
      if (!line) lines.push((line = { tags, characters: [] }));
      line.characters.push({ text, formats });
    };
    if ('value' in node)
      for (const text of node.value) add(tags.includes('pre') ? text : text.replace('\n', ' '));
    if (!('tagName' in node)) return;
    const { tagName, attrs, childNodes } = node;
    if (tagName === 'br') return add('\n');
    const isInline = /^(a|em|strong|code|del)$/.test(tagName);
    const format = tagName === 'a' ? `a href="${attrs[0]!.value}"` : tagName;
    if (!isInline) line = undefined;
    const inner = isInline || tagName === 'p' ? tags : [...tags, tagName];
    for (const child of childNodes) visit(child, inner, isInline ? [...formats, format] : formats);
    if (!isInline) line = undefined;
  };
  for (const node of parseFragment(html).childNodes) visit(node, [], []);
  return lines;
}

function htmlOf(lines: Line[]): string {
  let open: string[] = [];
  const html = [...lines, { tags: [], characters: [] }].map(({ tags, characters }) => {
    let shared = 0;
    const limit = tags.at(-1) === 'blockquote' ? tags.length : tags.length - 1;
    while (shared < limit && open[shared] === tags[shared]) shared++;
    const closing = open.slice(shared).reverse();
    open = tags;
    const text = characters
      .map(({ text, formats }) => {
        const escaped = text.replace('&', '&amp;').replace('<', '&lt;').replace('\n', '<br>');
        return formats.reduceRight((inner, tag) => `<${tag}>${inner}</${tag.split(' ')[0]}>`, escaped);
      })
      .join('');
    const isParagraph = tags.length === 0 || tags.at(-1) === 'blockquote';
    return [...closing.map((tag) => `</${tag}>`), ...tags.slice(shared).map((tag) => `<${tag}>`)]
      .concat(isParagraph ? `<p>${text}</p>` : text)
      .join('');
  });
  return html.join('');
}

/** What a reader sees of each line. */
function seen(html: string): string[] {
  return linesOf(html).flatMap(({ tags, characters }) => {
    const text = characters
      .filter(({ text }) => text !== '\u200b')
      .map(({ text, formats }) =>
        text.trim() && formats.length > 0 ? `{${text} ${formats.toSorted()}}` : text,
      )
      .join('');
    const shown = tags.includes('pre')
      ? text.replace(/ +$/gm, '')
      : text.replace(/ +/g, ' ').replace(/ ?\n ?/g, '\n');
    return shown.trim() ? `${tags}: ${shown.trim()}` : [];
  });
}

const BLOCKS = [
  '# Top *line*',
  'Second\n------',
  'Plain words that\nrun over two lines.',
  'Some **bold**, _slanted_ and `code` with [a link](http://a.org/x) &amp; 2 \\* 3.',
  '* one\n* two **b**\n    * inner\n    * more\n* three',
  '1. first\n2. second',
  '> quoted text\n> goes on',
  '    let a = 1;\n      b(a);',
];
const KEYS = [
  ...'*_#[]()`<>&\\!|~=+-.: ',
  '**',
  '1. ',
  '- ',
  '-----',
  '```',
  'word',
  'a_b_c',
  '&amp;',
  '<b>',
  'é',
  '😀',
].concat(['http://a.org', 'www.a.org', 'a@b.org', '[x]: y', '[ ] ']);
const keystrokes = fc.record({
  kind: fc.constantFrom('type', 'type', 'type', 'enter', 'break', 'delete', 'join'),
  line: fc.nat(30),
  at: fc.oneof(fc.constant(0), fc.constant(-1), fc.nat(80)),
  length: fc.nat(12),
  keys: fc.array(fc.constantFrom(...KEYS), { minLength: 1, maxLength: 5 }),
});

test.each(Object.keys(LIBRARIES) as Name[])(
  'whatever is typed, %s shows it after a reload',
  (name) => {
    const slides = fc.shuffledSubarray(BLOCKS, { minLength: 1, maxLength: 4 });
    const runs = fc.array(keystrokes, { minLength: 1, maxLength: 6 });
    const property = fc.property(slides, runs, fc.boolean(), (blocks, strokes, isIndented) => {
      const indent = (text: string) =>
        isIndented && name === 'marked' ? text.replace(/^(?=.)/gm, '\t\t') : text;
      const [first, last] = [indent('\n###   Never  touched ###\n\n'), indent('\n\n#### The  __end__\n')];
      const source = first + indent(blocks.join('\n\nthen\n\n')) + last;
      const before = loaded(name, source);
      const lines = linesOf(before);
      for (const { kind, line, at, length, keys } of strokes) {
        const index = 1 + (line % (lines.length - 2));
        const { tags, characters } = lines[index]!;
        const caret = at < 0 ? characters.length : at % (characters.length + 1);
        const isCode = tags.includes('pre');
        const formats = isCode ? ['code'] : (characters[caret - 1]?.formats ?? []);
        const insert = (text: string) =>
          characters.splice(caret, 0, ...[...text].map((text) => ({ text, formats })));
        if (kind === 'type') insert(keys.join(''));
        else if (kind === 'delete') characters.splice(caret, length);
        else if (kind === 'join') {
          const canJoin = index < lines.length - 2 && !isCode && !lines[index + 1]!.tags.includes('pre');
          const fits =
            canJoin &&
            !(/^h/.test(tags[0] ?? '') && lines[index + 1]!.characters.some(({ text }) => text === '\n'));
          if (fits) characters.push(...lines.splice(index + 1, 1)[0]!.characters);
        } else if (isCode || (kind === 'break' && !/^h/.test(tags[0] ?? ''))) insert('\n');
        else lines.splice(index + 1, 0, { tags, characters: characters.splice(caret) });
      }
      const after = htmlOf(lines);
      const saved = typed(name, source, before, after);
      expect(seen(loaded(name, saved)), saved).toEqual(seen(after));
      expect(saved.slice(0, first.trimEnd().length)).toBe(first.trimEnd());
      expect(saved.slice(-last.length + 2)).toBe(last.slice(2));
    });
    fc.assert(property, { seed: 24, numRuns: Number(process.env.PROPERTY_RUNS ?? 250) });
  },
  600_000,
);
