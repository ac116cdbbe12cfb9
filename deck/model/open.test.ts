import { expect, test } from 'vitest';
import { findStep, stepTitle } from './deck';
import { openDeck } from './open';

const open = (source: string) => openDeck(Buffer.from(source), { name: 'talk.html' });
const ids = (source: string) => open(source).steps.map(({ id }) => id);

test('decoys are no steps', () => {
  const decoy = '<div class="step" id="decoy"></div>';
  const hiding = ['template', 'script', 'textarea', 'noscript', 'xmp', 'style'].map(
    (name) => `<${name}>${decoy}</${name}>`,
  );
  expect(
    ids(
      `${decoy}<div id="impress"><!--${decoy}-->${hiding.join('')}<p class="steps"><p class="a\tstep"></div>`,
    ),
  ).toEqual(['step-1']);
});

test('steps are found in wrappers, in each other and without end tags', () =>
  expect(ids('<div id="impress"><section><li class=step id=a><li class=step><div class=step id=c>')).toEqual([
    'a',
    'step-2',
    'c',
  ]));

test('class names match in any letter case only without a doctype', () => {
  const body = '<div id="impress"><p class="Step" id="a"><p class="step" id="b"></div>';
  expect([ids(body), ids(`<!doctype html>${body}`)]).toEqual([['a', 'b'], ['b']]);
});

test('the root is the one that the script names, or else the element around the steps', () => {
  const roots = '<div id="impress"><p class=step id=a></div><div id="talk"><p class=step id=b></div>';
  expect(ids(`${roots}<script>impress( 'talk' ).init()</script>`)).toEqual(['b']);
  expect(ids('<main id="talk"><div id="part"><p class=step id=a></div><p class=step id=b></main>')).toEqual([
    'a',
    'b',
  ]);
});

test('a title is the attribute, else the first heading, else the first words without the notes', () => {
  const deck =
    open(`<div id="impress"><div class=step title="Given"><h1>No</h1></div><div class=step>No<h2>A<br>b</h2></div>
    <div class=step><div class=notes>No</div><script>no</script> Some\n words</div></div>`);
  expect(deck.steps.map((step) => stepTitle(deck, step))).toEqual(['Given', 'A b', 'Some words']);
});

test('a title of Markdown has no marks, and a slide with only a picture is named by its alt or file', () => {
  const deck =
    open(`<div id="impress"><div class="step markdown">Before\n## A **bold** [link](#/b) ##\n- item</div>
    <div class=step><div class=markdown>\n - \`first\`\n - second</div></div><div class=step><img src=a><img alt="A cat"></div>
    <div class=step><img src="data:,a/b"><img src="img/dog.png?2"></div></div>`);
  expect(deck.steps.map((step) => stepTitle(deck, step))).toEqual([
    'A bold link',
    'first',
    'A cat',
    'dog.png',
  ]);
});

test('steps with the same id are told apart by number', () => {
  const deck = open('<div id="impress"><p class=step id=a><p class=step id=a></div>');
  expect(() => findStep(deck, 'a')).toThrow('name one of step-1, step-2');
  expect(findStep(deck, 'step-2')).toBe(deck.steps[1]);
});

test('half of a surrogate pair does not stop the parser', () => {
  const bytes = Buffer.from('\ufeff<div id="impress"><p class=step>\udc00\udc00</div>', 'utf16le');
  expect(openDeck(bytes).steps).toHaveLength(1);
});

test.each([
  ['', 'talk.html: no steps'],
  ['\n<div id="impress"></div>', 'talk.html:2: no steps'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'binary file'],
  [`<div id="impress">${'<p class="step">'.repeat(20_001)}`, 'more than 20,000 steps'],
])('unusable input %# names its cause', (source, cause) => expect(() => open(source)).toThrow(cause));
