/** What keys, menus and buttons do to the selected elements. */
import { type ElementsEdited, setElementStyles } from '../../deck/elements/edit';
import { resetEdits } from '../../deck/elements/offset';
import { addElements, duplicateElements, removeElements } from '../../deck/elements/structure';
import { moveSubstep, setSubsteps } from '../../deck/elements/substeps';
import type { StepKey } from '../../deck/model/deck';
import type { Direction, Span } from '../gestures/snapping';
import { type Point, rectangleAround } from '../view/plane';
import type { ElementEditor } from './element-editor';
import { apply, boxMatrix, centreOf, cornersInSlide, offsetAfter, pointOf } from './geometry';
import { changed, shiftTo } from './gestures';
import { endTransitions } from './measure';
import { selectableFrom, selectablesIn } from './picking';
import type { Selected } from './selected';
import { ALIGNED_PX, spansOf } from './snapping';

/** A copy that would lie exactly on its original is put this many screen pixels aside. */
const COPY_SHIFT_PX = 14;
const SUBSTEP_STYLE =
  '<style>.substep:not(.substep-visible) { opacity: 0 } .substep { transition: opacity 0.3s }</style>';

function shiftOnScreen(selected: Selected, by: Point): Point {
  const [member] = selected.movable().members;
  const centre = centreOf(member!.box.rectangle);
  const { x, y } = selected.space.toScreen(apply(boxMatrix(member!.box), centre));
  return shiftTo(selected, member!, centre, { x: x + by.x, y: y + by.y });
}

/** Moves the elements by some pixels of the screen. */
export function nudge(elements: ElementEditor, by: Point, run: object): void {
  const selected = elements.selected!;
  const tolerance = selected.space.toleranceAt(selected.frame.centre);
  const offsets = changed(
    selected,
    { shift: shiftOnScreen(selected, by) },
    tolerance < 0.5 ? tolerance / 2 : tolerance,
  );
  elements.commitOffsets('Nudge element', selected, offsets, run);
}

/** Lines one element up with its slide, and several with each other. */
export function align(
  elements: ElementEditor,
  label: string,
  direction: Direction,
  shiftsOf: (spans: Span[], whole: Span) => number[],
): void {
  const selected = elements.selected!.movable();
  const { bounds, members, space } = selected;
  const spans = members.map(
    ({ box }) => spansOf(rectangleAround(cornersInSlide(box).map(pointOf)))[direction],
  );
  const shifts = shiftsOf(spans, spansOf(members.length === 1 ? space.bounds : bounds)[direction]);
  const offsets = members.map(({ box }, at) =>
    offsetAfter(
      box,
      { shift: direction === 0 ? { x: shifts[at]!, y: 0 } : { x: 0, y: shifts[at]! } },
      ALIGNED_PX,
    ),
  );
  elements.commitOffsets(label, selected, offsets);
}

export const hasOffset = ({ members }: Selected): boolean =>
  members.some(({ style }) => Object.keys(resetEdits(style)).length > 0);

export function reset(elements: ElementEditor): void {
  const { indexes, key, members } = elements.selected!;
  const styles = new Map(indexes.map((index, at) => [index, resetEdits(members[at]!.style)]));
  elements.commit('Reset element', setElementStyles(elements.editor.deckStore.deck, key, styles));
}

export function remove(elements: ElementEditor, label = 'Delete element'): void {
  const { indexes, key } = elements.selected!;
  elements.commit(label, removeElements(elements.editor.deckStore.deck, key, indexes), { select: [] });
}

/** Commits copies and selects them. Those that are placed just where another element is are moved aside. */
export function commitCopies(
  elements: ElementEditor,
  label: string,
  key: StepKey,
  { deck, indexes }: ElementsEdited,
): void {
  const run = {};
  elements.commit(label, deck, { key, select: indexes, run });
  const { selected } = elements;
  const placeOf = (element: Element): string =>
    Object.values(element.getBoundingClientRect().toJSON()).join();
  const hasTwin = (element: Element): boolean =>
    [...element.parentElement!.children].some(
      (other) => other !== element && placeOf(other) === placeOf(element),
    );
  if (!selected || selected.whyFixed || !selected.members.every(({ element }) => hasTwin(element))) return;
  const shift = shiftOnScreen(selected, { x: COPY_SHIFT_PX, y: COPY_SHIFT_PX });
  elements.commitOffsets(label, selected, changed(selected, { shift }), run);
}

export function duplicate(elements: ElementEditor): void {
  const { indexes, key, members } = elements.selected!;
  const { deckStore, notices } = elements.editor;
  commitCopies(elements, 'Duplicate element', key, duplicateElements(deckStore.deck, key, indexes));
  const id = members.find(({ element }) => element.id)?.element.id;
  if (id) notices.show(`The copy has an id of its own, so styles for #${id} do not reach it.`);
}

export const areSubsteps = ({ members }: Selected): boolean =>
  members.every(({ element }) => element.classList.contains('substep'));

/** impress.js only hands out classes. Whether a substep waits unseen is up to the deck's styles. */
function looksAlikeUnrevealed(element: Element): boolean {
  const look = (): string => {
    endTransitions(element);
    const style = getComputedStyle(element);
    return [...style].map((property) => style.getPropertyValue(property)).join();
  };
  const revealed = look();
  const wasVisible = element.classList.contains('substep-visible');
  element.classList.toggle('substep-visible');
  const isAlike = look() === revealed;
  element.classList.toggle('substep-visible', wasVisible);
  endTransitions(element);
  return isAlike;
}

export function toggleSubstep(elements: ElementEditor): void {
  const { deckStore, elementSelection, notices } = elements.editor;
  const selected = elements.selected!;
  const { indexes, key } = selected;
  const becomes = !areSubsteps(selected);
  elements.commit(
    becomes ? 'Make substep' : 'Remove substep',
    setSubsteps(deckStore.deck, key, indexes, becomes),
  );
  const [first] = elementSelection.elements;
  if (!becomes || !first || !looksAlikeUnrevealed(first)) return;
  const addStyle = (): void =>
    elements.commit('Add a style for substeps', addElements(deckStore.deck, key, [SUBSTEP_STYLE]).deck, {
      key,
    });
  notices.show('No style of this deck hides a substep before its turn.', {
    kind: 'warning',
    buttons: [{ label: 'Add one', run: addStyle }],
  });
}

export function reorderSubstep(elements: ElementEditor, by: -1 | 1): void {
  const { deckStore, notices } = elements.editor;
  const { indexes, key } = elements.selected!;
  const { deck, indexes: select } = moveSubstep(deckStore.deck, key, indexes[0]!, by);
  elements.commit('Reorder substeps', deck, { select });
  if (deck.release.substepOrder === 'ignored')
    notices.show(
      `impress.js ${deck.release.name} shows substeps as they are written, so the two changed places.`,
    );
}

/** Selects the next or the previous element of the selected slide, in document order. */
export function selectBeside({ editor }: ElementEditor, by: -1 | 1): void {
  const { elementSelection, notices, selection, stepElements } = editor;
  const key = selection.keys[0]!;
  const all = selectablesIn(stepElements.elementOf(key));
  const next = all.at((all.indexOf(elementSelection.elements[0]!) + by) % all.length);
  if (next) elementSelection.set(key, [next]);
  else notices.show('This slide has no elements. Add text, or edit its HTML.');
}

/** Goes up to the element around the selection, and at last to the slide. */
export function selectParent({ editor: { elementSelection } }: ElementEditor): void {
  const { key, elements } = elementSelection;
  let parent = selectableFrom(elements[0]!.parentElement);
  while (parent && !elements.every((element) => parent!.contains(element)))
    parent = selectableFrom(parent.parentElement);
  elementSelection.set(key!, parent ? [parent] : []);
}

export function selectSiblings({ editor: { elementSelection, stepElements } }: ElementEditor): void {
  const { key, elements } = elementSelection;
  const parentOf = (element: Element): unknown => selectableFrom(element.parentElement);
  elementSelection.set(
    key!,
    selectablesIn(stepElements.elementOf(key!)).filter((other) => parentOf(other) === parentOf(elements[0]!)),
  );
}
