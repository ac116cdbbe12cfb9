import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { RELEASES } from '../placement/release';
import { countWords, notesText, scriptOf, speakingMs } from './script';

function open(steps: string, options = {}) {
  return openDeck(new TextEncoder().encode(`<!doctype html><div id="impress">${steps}</div>`), options);
}

function script(content: string, options = {}) {
  const deck = open(`<div class="step">${content}</div>`, options);
  return scriptOf(deck, deck.steps[0]!);
}

const TWO = '<p class="substep">x</p><p class="substep">y</p>';

test.each([
  ['<h1>Shown</h1>', ['']],
  ['Shown<div class="notes">\n  One\n  two &amp; <b>th</b>ree.\n</div>', ['One two & three.']],
  [
    '<aside class="a notes"><p>One</p><ul><li>two<li>three</ul>four<br>five</aside>',
    ['One\ntwo\nthree\nfour\nfive'],
  ],
  ['<div class="notes">One\n\n  two<script>no()</script><!-- no --></div>', ['One\ntwo']],
  ['<span class="notes">One</span><span class="notes">two</span>', ['One\ntwo']],
  [
    '<div class="notes"><ruby>漢<rt>kan</rt></ruby>字</div><div class="step"><p class="notes">no</div>',
    ['漢字'],
  ],
  [`${TWO}<div class="notes">A [click] b <i>[CLICK]</i> c [click] d</div>`, ['A', 'b', 'c d']],
  [`${TWO}<div class="notes">[click:2] c</div>`, ['', '', 'c']],
  [
    '<div class="notes">A</div><p class="substep">x</p><p class="substep">y<span class="notes">c</span>',
    ['A', '', 'c'],
  ],
  ['<div class="notes">A[click]b</div>', ['A b']],
])('reads %s', (content, parts) => expect(script(content)).toEqual(parts));

test('follows the order in which substeps show', () => {
  const substep = (order: number) =>
    `<p class="substep" data-substep-order="${order}"><span class="notes">n${order}</span></p>`;
  expect(script(substep(2) + substep(1), { release: RELEASES['2.0'] })).toEqual(['', 'n1', 'n2']);
});

test('gives each slide of a Markdown block its own notes', () => {
  const block = '\n# A\n<div class="notes">one</div>\n-----\n# B\n-----\n<div class="notes">three</div>\n';
  const deck = open(`<div class="step markdown">${block}</div>`, { splitsMarkdown: true });
  expect(deck.steps.map((step) => notesText(deck, step))).toEqual(['one', '', 'three']);
});

test('counts words in any script', () => {
  expect(countWords("It's 3.5 — [click] isn't it?")).toBe(4);
  expect(countWords('今日は天気がいいです。')).toBeGreaterThan(3);
  expect(countWords('สวัสดีครับทุกคน')).toBeGreaterThan(2);
  expect(speakingMs('one two three', 180)).toBe(1000);
});
