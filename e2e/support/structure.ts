import fc from 'fast-check';
import { type Deck, findStep, setAttributes, setPoses } from '../../deck/model/deck';
import { openDeck, type OpenOptions } from '../../deck/model/open';
import { ORIGIN } from '../../deck/placement/pose';
import { saveBytes, saveText } from '../../deck/model/save';
import { addStep } from '../../deck/structure/add';
import { clipOf, copySteps, readClip } from '../../deck/structure/clips';
import { contentOf, setContent } from '../../deck/structure/content';
import { insertSteps } from '../../deck/structure/insert';
import { removeSteps } from '../../deck/structure/remove';
import { renameStep } from '../../deck/structure/rename';
import { moveSteps } from '../../deck/structure/reorder';

const [HEAD, TAIL] = ['<!doctype html><meta charset="utf-8">\n<div id="impress">\n', '\n</div>\n'];

/** A deck around the markup of its steps. */
export const deckAround = (steps: string, options?: OpenOptions) =>
  openDeck(Buffer.from(HEAD + steps + TAIL), options);

/** The saved markup of a deck from `deckAround`, without what that added. */
export const savedSteps = (deck: Deck) => saveText(deck).slice(HEAD.length, -TAIL.length);

export const keyOf = (deck: Deck, id: string) => findStep(deck, id).key;
export const idsOf = (deck: Deck) => deck.steps.map(({ id }) => id);
export const reopened = (deck: Deck) => openDeck(saveBytes(deck), { release: deck.release });

const index = fc.nat(40);
const stepShape = fc.record({
  isNamed: fc.boolean(),
  place: fc.constantFrom(
    '',
    ' data-x="900" data-y="-300"',
    " data-x='2000'",
    ' data-rel-x="1000"',
    ' data-rel-y="0.5h" data-rotate="90"',
    ' data-y=700 data-z=-50 data-scale=2',
  ),
  comment: fc.constantFrom(
    '',
    '<!-- note -->\n  ',
    '<!-- far -->\n\n  ',
    '<!-- <p class="step"></p> -->\n  ',
  ),
  gap: fc.constantFrom('\n', '\n\n', ' <!-- end -->\n'),
  relTo: fc.option(index),
  jump: fc.option(fc.tuple(index, fc.boolean())),
  link: fc.option(index),
});

/** The markup of steps that hang on, jump to and link to each other. Step N's heading is `TN`. */
export const tangledSteps = fc.array(stepShape, { minLength: 2, maxLength: 7 }).map((shapes) => {
  const idAt = (at: number) => (shapes[at]!.isNamed ? `s${at}` : `step-${at + 1}`);
  const steps = shapes.map(({ isNamed, place, comment, gap, relTo, jump, link }, at) => {
    const anchor = relTo !== null && at > 0 && shapes[relTo % at]!.isNamed ? idAt(relTo % at) : '';
    const target = jump && (jump[1] ? idAt(jump[0] % shapes.length) : jump[0] % shapes.length);
    return (
      `  ${comment}<div${isNamed ? ` id="s${at}"` : ''} class="step"${place}` +
      `${anchor && ` data-rel-to="${anchor}"`}${jump ? ` data-goto-next="${target}"` : ''}><h1>T${at}</h1>` +
      `${link === null ? '' : `<a href="#/${idAt(link % shapes.length)}">go</a>`}</div>${gap}`
    );
  });
  return steps.join('');
});

const EDITS = {
  move: (deck, key, other) => moveSteps(deck, [key], other % (deck.steps.length + 1)),
  remove: (deck, key) => (deck.steps.length > 1 ? removeSteps(deck, [key]) : deck),
  add: (deck, key, other) =>
    addStep(deck, { after: other % 5 ? key : null, pose: { ...ORIGIN, x: other * 100 }, title: 'New' }).deck,
  duplicate: (deck, key) => insertSteps(deck, [{ ...clipOf(deck, [key]), after: key }]).deck,
  paste: (deck, key, other) => {
    const after = deck.steps[other % deck.steps.length]!.key;
    return insertSteps(deck, [{ ...readClip(deck, copySteps(deck, [key])), after }]).deck;
  },
  rename: (deck, key, other) =>
    idsOf(deck).includes(`r${other}`) ? deck : renameStep(deck, key, `r${other}`),
  place: (deck, key, other) => setPoses(deck, new Map([[key, { ...ORIGIN, x: other * 7, rotateZ: other }]])),
  time: (deck, key, other) => setAttributes(deck, new Map([[key, { 'data-duration': `${other}00` }]])),
  write: (deck, key, other) => {
    const step = deck.steps.find((each) => each.key === key)!;
    return setContent(deck, key, `${contentOf(deck, step)}<p>é${other}</p>`);
  },
} satisfies Record<string, (deck: Deck, key: number, other: number) => Deck>;

export type Edit = [name: keyof typeof EDITS, step: number, other: number];

export const editLists = fc.array(
  fc.tuple(fc.constantFrom(...(Object.keys(EDITS) as Edit[0][])), index, index),
  {
    minLength: 1,
    maxLength: 6,
  },
);

export const withEdit = (deck: Deck, [name, step, other]: Edit): Deck =>
  EDITS[name](deck, deck.steps[step % deck.steps.length]!.key, other);
