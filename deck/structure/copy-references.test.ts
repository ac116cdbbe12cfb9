import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { deckAround, savedSteps } from '../../e2e/support/structure';
import type { Deck } from '../model/deck';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { clipOf } from './clips';
import { insertSteps } from './insert';
import { removeSteps } from './remove';

/** Duplicates the first slide, and deletes it. */
function copyAlone(deck: Deck): Deck {
  const { key } = deck.steps[0]!;
  return removeSteps(insertSteps(deck, [{ ...clipOf(deck, [key]), after: key }]).deck, [key]);
}

test('the copy of a drawing names only its own ids', () => {
  const source = readFileSync('deck/cases/adding/copy-svg-style.html');
  expect(saveText(copyAlone(openDeck(source)))).toBe(
    source.toString().replace(/(?<=id="|#)(a|sky|bar|round)\b/g, '$1-2'),
  );
});

// `@` marks what must be the original's id `bad` before, and the copy's after. A written `bad` must stay.
test.each([
  '<style>#@{fill:url(#@)}</style>',
  '<style>a{fill:URL( "#@" );mask:url(\'#@\');color:#bad}b{color:#bad}</style>',
  '<style>@media print{#@ a,g>#@:hover{fill:url(other.svg#bad)}}</style>',
  '<style>[id="@"],[id=@],[href="#@"],[fill="url(#@)"],[title="bad"]{color:red}</style>',
  '<svg><style><![CDATA[a{fill:url(#@)}]]>b{fill:url(&quot;#@&quot;)}</style></svg>',
  '<svg><g style="filter: url( #@ )" marker-end="url(#@)" fill="#bad"/><use href="#@"/></svg>',
  '<svg><set attributeName="href" to="#@"/><animate attributeName="href" values="#other;#@"/></svg>',
  '<svg><set attributeName="fill" to="#bad"/></svg>',
  '<button popovertarget="@" commandfor="@" aria-details="other @" data-target="#@">bad</button>',
  '<img usemap="#@"><label for="@"></label>',
])('a copy’s references follow in %s', (markup) => {
  const step = (id: string, own: string) =>
    `<div id="${id}" class="step"><i id="${own}"></i>${markup.replace(/@(?!media)/g, own)}</div>`;
  expect(savedSteps(copyAlone(deckAround(step('a', 'bad'))))).toBe(step('a-2', 'bad-2'));
});

test('an id that an SVG animation waits for gets no hyphen, which would stop it', () => {
  const step = (id: string, own: string) =>
    `<div id="${id}" class="step"><svg><set id="${own}" begin="0.5s;${own}.end + 1s" end="${own}.click"/></svg></div>`;
  expect(savedSteps(copyAlone(deckAround(step('a', 'go'))))).toBe(step('a-2', 'go_2'));
});
