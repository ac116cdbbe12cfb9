import { InputError } from '../input-error';
import { type Deck, type Step, type StepKey, stepOf, substepAttributes, substepTags } from '../model/deck';
import { withAttribute, withClass, withoutAttribute } from '../styles/spelling';
import { substepGroups } from '../timing/route';
import { ContentEdit, type ElementIndex, type ElementsEdited, elementTags } from './edit';

const ORDER = 'data-substep-order';

/** A step's substeps in the order in which they show. Those in one list show together. */
export function substepOrder(deck: Deck, step: Step): ElementIndex[][] {
  const tags = substepTags(deck, step);
  return substepGroups(substepAttributes(deck, step), deck.release).map((group) =>
    group.map((at) => tags[at]!.order - step.tag!.order - 1),
  );
}

/** Makes elements substeps, or ordinary again. */
export function setSubsteps(
  deck: Deck,
  key: StepKey,
  indexes: readonly ElementIndex[],
  areSubsteps: boolean,
): Deck {
  if (areSubsteps && !deck.release.plugins)
    throw new InputError(`Substeps need impress.js 1.0 or later, and this deck has ${deck.release.name}.`);
  const edit = new ContentEdit(deck, key);
  const change = (startTag: string): string =>
    withClass(
      areSubsteps ? startTag : withoutAttribute(startTag, ORDER),
      'substep',
      areSubsteps,
      edit.spelling,
    );
  return edit.apply(indexes.map((index) => edit.startTagSplice(edit.tags[index]!, change)));
}

/** Before 2.0 the order is that of the source, so two substeps change places there. */
function swapInSource(
  edit: ContentEdit,
  key: StepKey,
  moved: ElementIndex,
  other: ElementIndex,
): ElementsEdited {
  const [first, second] = [edit.tags[Math.min(moved, other)]!, edit.tags[Math.max(moved, other)]!];
  if (first.parent !== second.parent) {
    throw new InputError(
      `impress.js ${edit.deck.release.name} shows substeps in the order in which they are written, and these two ` +
        'are not side by side. Move them in the HTML panel, or use impress.js 2.0.',
    );
  }
  const [one, two] = [edit.spanOf(first), edit.spanOf(second)];
  const deck = edit.apply([
    { ...one, text: edit.text.slice(two.start, two.end) },
    { ...two, text: edit.text.slice(one.start, one.end) },
  ]);
  const start = moved < other ? two.end - (one.end - one.start) : one.start;
  return { deck, indexes: [elementTags(deck, stepOf(deck, key)).findIndex((tag) => tag.start === start)] };
}

/** Shows a substep, with any that show together with it, one turn earlier (-1) or later (1). */
export function moveSubstep(deck: Deck, key: StepKey, index: ElementIndex, by: -1 | 1): ElementsEdited {
  const groups = substepOrder(deck, stepOf(deck, key));
  const from = groups.findIndex((group) => group.includes(index));
  const [own, other] = [groups[from], groups[from + by]];
  if (!own || !other) return { deck, indexes: [index] };
  const edit = new ContentEdit(deck, key);
  if (deck.release.substepOrder === 'ignored') return swapInSource(edit, key, index, other[0]!);

  // The author's own numbers are handed out again, if they tell every turn apart.
  const written = groups.map(([first]) => edit.tags[first!]!.attributes[ORDER] ?? '');
  const isNumbered = written.every(
    (number, at) => parseInt(number) > (at ? parseInt(written[at - 1]!) : -Infinity),
  );
  const splices = groups
    .with(from, other)
    .with(from + by, own)
    .flatMap((group, at) =>
      group.map((member) =>
        edit.startTagSplice(edit.tags[member]!, (startTag) =>
          withAttribute(startTag, ORDER, isNumbered ? written[at]! : String(at + 1), edit.spelling),
        ),
      ),
    );
  return { deck: edit.apply(splices), indexes: [index] };
}
