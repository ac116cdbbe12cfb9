import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { saveBytes, saveText } from '../model/save';
import { contentSource } from '../structure/content';
import { hideNotes, notesOf, setNotes } from './notes';

const deckOf = (content, head = '<meta charset="utf-8">', encoding = 'utf8', options = {}) =>
  openDeck(
    Buffer.from(`<!doctype html>${head}<div id="impress"><div class="step">${content}</div></div>`, encoding),
    options,
  );
const textOf = (deck) => notesOf(deck, deck.steps[0]);
const typedInto = (deck, text, hiding?) => setNotes(deck, deck.steps[0].key, text, hiding);
const contentOf = (deck) => contentSource(deck, deck.steps[0]);
const notes = (inner) => `<div class="notes">${inner}</div>`;

test.each([
  ['\n  One\n  two &amp; <b>th</b>ree<!-- no -->\n', 'One two & three'],
  ['<p>One<p>two<br>three<ul><li>a<li>b</ul>c<br><br>d', 'One\n\ntwo\nthree\n\na\nb\n\nc\n\nd'],
  ['One\r\n\r\ntwo<script>no()</script>', 'One\n\ntwo'],
])('%j shows as %j', (inner, text) => expect(textOf(deckOf(`Slide ${notes(inner)}`))).toBe(text));

test.each([
  ['Say <b>this</b> now', 'Do say this right now!', 'Do say <b>this</b> right now!'],
  ['Say <b>this</b> now', 'Say that now', 'Say <b>that</b> now'],
  ['Say <b>this</b> now', 'Say now', 'Say now'],
  ['See <A HREF=x>caf&eacute;</A>', 'See café today', 'See <A HREF=x>caf&eacute;</A> today'],
  ['a', 'a <img src=x onerror=go()> &amp; </div>', 'a &lt;img src=x onerror=go()&gt; &amp;amp; &lt;/div&gt;'],
  ['a < b, Q&A', 'a < b, Q&A!', 'a < b, Q&A!'],
  ['a < b', 'a <b', 'a &lt;b'],
  ['one', 'one\ntwo\n\n\nthree', 'one<br>two<br><br>three'],
  ['<p>one</p><p>two</p>', 'one\n\nnew\n\nand two', '<p>one</p><p>new</p><p>and two</p>'],
  ['<p>one</p> <p>two</p>', 'one two', '<p>one two</p>'],
  ['\n <p>one</p>\n <p>two</p>\n <p>end</p>\n', 'one\n\nend', '\n <p>one</p>\n <p>end</p>\n'],
  ['<ul>\n <li>a</li>\n</ul>', 'a\nb', '<ul>\n <li>a</li>\n <li>b</li>\n</ul>'],
  ['<p>a<img src=x></p><p>b</p>', '', '<p><img src=x></p>'],
  ['今日は<b>天気</b>がいい', '明日は天気が悪い', '明日は<b>天気</b>が悪い'],
])('%j typed over with %j is %j', (inner, text, after) => {
  expect(contentOf(typedInto(deckOf(notes(inner)), text))).toBe(notes(after));
});

test('a slide without notes gets a hidden element, in the line ends and encoding of the file', () => {
  const deck = deckOf('\r\n  <h1>é</h1>\r\n', '<meta charset="windows-1252">', 'latin1');
  expect(typedInto(deck, ' \n')).toBe(deck);
  expect(Buffer.from(saveBytes(typedInto(deck, 'é → 😀'))).toString('latin1')).toContain(
    '\r\n  <h1>é</h1>\r\n  <div class="notes" hidden>é &#8594; &#128512;</div>\r\n</div>',
  );
  expect(contentOf(typedInto(deckOf('x'), 'y', 'rule'))).toBe(`x${notes('y')}`);
});

test('notes that show can be hidden', () => {
  const deck = deckOf(`<h1>A</h1>\n <aside class=notes id=n>a</aside>`);
  const hidden = hideNotes(deck, deck.steps[0].key, 'hidden');
  expect(contentOf(hidden)).toBe('<h1>A</h1>\n <aside class=notes hidden id=n>a</aside>');
  expect(hideNotes(hidden, deck.steps[0].key, 'hidden')).toBe(hidden);
});

test('a Markdown slide is refused, since its notes would show', () => {
  const source = '<div id="impress"><div class="step markdown"># A</div></div>';
  expect(() => typedInto(openDeck(Buffer.from(source), { splitsMarkdown: true }), 'x')).toThrow('Markdown');
});

test('whatever is typed comes back from the saved file, and the slide stays as it was', () => {
  const pieces = ['one', 'two', 'é', '語', '😀', ' ', ' ', '\n', '\n\n', '<', '&', 'amp;', 'b', '>', '.'];
  const markup = [
    ...pieces.slice(0, 9),
    ' < ',
    '& ',
    '&lt;',
    '<b>two</b>',
    '<br>',
    '<i>one <b>b</b></i>',
    '<!--c-->',
  ];
  const blocks = ['<p>one b</p>', '<p>two', '<ul><li>b<li>one</ul>', '<h3>é</h3>', '<img>', '<b>', '</b>'];
  const joined = (from) => fc.array(fc.constantFrom(...from), { maxLength: 12 }).map((each) => each.join(''));
  const tidy = (text) =>
    text
      .trim()
      .replace(/ *\n */g, '\n')
      .replace(/\n{3,}/g, '\n\n')
      .replace(/ +/g, ' ');
  const edits = fc.tuple(fc.nat(30), fc.nat(8), joined(pieces));
  const property = fc.property(
    fc.boolean(),
    joined(markup),
    joined([...markup, ...blocks]),
    edits,
    (isFlat, flat, rich, [at, count, added]) => {
      const deck = deckOf(`<h1>Title</h1>${notes(isFlat ? flat : rich)}`);
      expect(typedInto(deck, textOf(deck))).toBe(deck);
      const text = [...textOf(deck)].toSpliced(at, count, added).join('');
      const saved = openDeck(saveBytes(typedInto(deck, text)));
      expect(saveText(saved)).toMatch(
        /<div class="step"><h1>Title<\/h1><div class="notes">[^]*<\/div><\/div><\/div>$/,
      );
      if (isFlat) expect(textOf(saved)).toBe(tidy(text));
      else expect(textOf(saved).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    },
  );
  fc.assert(property, { seed: 8, numRuns: Number(process.env.PROPERTY_RUNS ?? 400) });
});
