import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { deckAround } from '../../e2e/support/structure';
import { setSubstepAttributes } from '../model/deck';
import { openDeck } from '../model/open';
import { saveBytes } from '../model/save';
import { applyPageEdit, contentOf, setContent } from './content';

const deckOf = (content: string) =>
  deckAround(
    `<div class="step ${content.includes('<') ? '' : 'markdown'}">${content}</div><div class="step">next</div>`,
    {
      splitsMarkdown: true,
    },
  );

function pageEdit(source: string, before: string, after: string) {
  const deck = deckOf(source);
  const edited = applyPageEdit(deck, deck.steps[0]!.key, before, after);
  return contentOf(edited, edited.steps[0]!);
}

test.each([
  {
    name: 'keeps quotes, references and comments',
    source: "<P CLASS='x'>caf&eacute; &mdash; old<!-- c --><br/></P>",
    page: '<p class="x">café — old<!-- c --><br></p>',
    edit: ['old', 'new &amp; good'],
    saved: "<P CLASS='x'>caf&eacute; &mdash; new &amp; good<!-- c --><br/></P>",
  },
  {
    name: 'leaves out what a script made',
    source: '<h1>Title</h1><pre>let a</pre>',
    page: '<h1>Title</h1><pre class="hljs"><span>let</span> a</pre>',
    edit: ['Title', 'Title two'],
    saved: '<h1>Title two</h1><pre>let a</pre>',
  },
  {
    name: 'adds to a list without end tags',
    source: '<ul><li>a<li>b</ul>',
    page: '<ul><li>a</li><li>b</li></ul>',
    edit: ['</ul>', '<li>c</li></ul>'],
    saved: '<ul><li>a<li>b<li>c</li></ul>',
  },
  {
    name: 'indents a new item as its neighbour',
    source: '<ul>\n    <li>a</li>\n  </ul>',
    page: '<ul>\n    <li>a</li>\n  </ul>',
    edit: ['</li>', '</li>\n    <li>b</li>'],
    saved: '<ul>\n    <li>a</li>\n    <li>b</li>\n  </ul>',
  },
  {
    name: 'changes the second of two equal words',
    source: '<p>go</p>\n  <p>go</p>',
    page: '<p>go</p>\n  <p>go</p>',
    edit: ['  <p>go', '  <p>stop'],
    saved: '<p>go</p>\n  <p>stop</p>',
  },
])('an edit in the page $name', ({ source, page, edit, saved }) => {
  expect(pageEdit(source, page, page.replace(edit[0]!, edit[1]!))).toBe(saved);
});

test('an edit to text that a script wrote is refused', () => {
  expect(() => pageEdit('<p></p>', '<p>Monday</p>', '<p>Friday</p>')).toThrow(/A script wrote that part/);
});

test('new HTML keeps the bytes of all that it does not change', () => {
  const page = (word: string) =>
    `<meta charset=utf-8><div id=impress><p class=step>\r\n caf\xe9 ${word}\n\xe0</p></div>`;
  const deck = openDeck(iconv.encode(page('old'), 'latin1'));
  const [step] = deck.steps;
  expect(contentOf(deck, step!)).toBe('\n café old\nà');
  const edited = setContent(deck, step!.key, '\n café new\né\nà');
  expect(Buffer.from(saveBytes(edited)).toString('latin1').replace('\r\n&#233;\n', '\n&#233;\r\n')).toBe(
    page('new\n&#233;\r'),
  );
});

test('edits to substeps survive a change of content', () => {
  const opened = deckOf('<p class="substep">a</p>');
  const { key } = opened.steps[0]!;
  const deck = setSubstepAttributes(opened, key, 0, { 'data-duration': '5' });
  const edited = setContent(deck, key, `<p class="substep">new</p>${contentOf(deck, deck.steps[0]!)}`);
  expect(contentOf(edited, edited.steps[0]!)).toBe(
    '<p class="substep">new</p><p class="substep" data-duration="5">a</p>',
  );
});

test.each(['<div>open', 'shut</div>', '<!-- open', '<div class="step"></div>', '<script>', 'a\n-----\nb'])(
  'content that reaches beyond its step is refused: %s',
  (html) => {
    const deck = deckOf('old');
    expect(() => setContent(deck, deck.steps[0]!.key, html)).toThrow(/not closed|split/);
  },
);
