import { slideNames } from '../../deck/layouts/landing';
import type { InsertOptions, Placed } from '../../deck/layouts/room';
import { type Measured, overviewOf, type SizeOf, viewsOf } from '../../deck/layouts/overview';
import { type Deck, setAttributes, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { samePose } from '../../deck/placement/pose';
import { magnitude, subtract } from '../../deck/placement/space';
import { SEE_THROUGH } from '../../deck/structure/add';
import type { Editor } from '../core/editor';
import { realSizes, reveal } from './framing';
import { structureOptions } from './outside-styles';

/** Adds slides to a deck, given the sizes of those that are there. */
export type Placing = (deck: Deck, sizeOf: SizeOf, options: InsertOptions) => Placed;

/** The step that new ones follow: the last selected. With none selected it is the last, but an overview stays at the end. */
export function anchorOf(editor: Editor): Step {
  const { deck } = editor.deckStore;
  const selected = deck.steps.findLast(({ key }) => editor.selection.has(key));
  const overview = overviewOf(deck);
  return selected ?? deck.steps.findLast((step) => step !== overview) ?? overview!;
}

/** Whether a new step takes more room than was planned for it, or is a slide where a view was expected. */
function differs(planned: Measured, real: Measured): boolean {
  if (planned.isBlank || real.isBlank) return Boolean(planned.isBlank) !== real.isBlank;
  const shift = magnitude(subtract(real.offset ?? [0, 0, 0], planned.offset ?? [0, 0, 0]));
  return real.width > planned.width || real.height > planned.height || shift > 1;
}

/** New views that the deck's styles paint, as when a copy has lost the id that hid it, would cover what they show. */
function withClearViews(editor: Editor, keys: readonly StepKey[]): Deck {
  const { deck } = editor.deckStore;
  const painted = keys
    .map((key) => stepOf(deck, key))
    .filter((step) => !step.sharesTag && !editor.scene.shape(step.key).isBlank);
  const styleOf = ({ attributes }: Step): string =>
    [attributes.style?.replace(/[;\s]+$/, ''), SEE_THROUGH].filter(Boolean).join('; ');
  return setAttributes(deck, new Map(painted.map((step) => [step.key, { style: styleOf(step) }])));
}

/**
 * Adds slides as one undo step, selects them, shows them and gives their keys. Only the page knows how large a new
 * slide is, so they are measured once they are in it, and placed again if they need more room.
 */
export function insertSlides(editor: Editor, label: string, place: Placing): readonly StepKey[] {
  const { deckStore, settings } = editor;
  // Room is looked for in the deck that is on the screen, with a layout that is being previewed.
  deckStore.edits.finish();
  const before = deckStore.deck;
  const measure = realSizes(editor);
  const oldSizes = new Map(before.steps.map((step) => [step.key, measure(step)]));
  const sizeOf: SizeOf = ({ key }) => oldSizes.get(key)!;
  const options = { ...structureOptions(editor), laterFollow: settings.values.laterFollow };
  const run = {};
  let placed = place(before, sizeOf, options);
  deckStore.commit(label, placed.deck, { select: placed.keys, run });

  const views = viewsOf(placed.deck, measure);
  const sizes = placed.keys.map((key, at): Measured => {
    const step = stepOf(placed.deck, key);
    const [real, planned] = [measure(step), placed.sizes[at]!];
    const [width, height] = [Math.max(real.width, planned.width), Math.max(real.height, planned.height)];
    return { ...real, width, height, isBlank: Boolean(planned.isBlank) && views.has(step) };
  });
  if (sizes.some((size, at) => differs(placed.sizes[at]!, size))) {
    const again = place(before, sizeOf, { ...options, sizes });
    if (again.deck.steps.some(({ pose }, at) => !samePose(pose, placed.deck.steps[at]!.pose))) {
      placed = again;
      deckStore.commit(label, placed.deck, { select: placed.keys, run });
    }
  }
  const cleared = withClearViews(
    editor,
    placed.keys.filter((_, at) => sizes[at]!.isBlank),
  );
  if (cleared !== deckStore.deck) deckStore.commit(label, cleared, { run });
  reveal(editor, placed.keys);
  tellOfSideEffects(editor, before, placed);
  return placed.keys;
}

/** Says what adding slides did besides, since that may be out of view. */
export function tellOfSideEffects(
  { notices }: Editor,
  before: Deck,
  { deck, warning }: Pick<Placed, 'deck' | 'warning'>,
): void {
  const widened = before.steps.filter(({ key, pose }) => stepOf(deck, key).pose.scale !== pose.scale);
  if (widened.length > 0)
    notices.show(`Widened ${slideNames(before, widened)} to keep every slide in view.`, { id: 'widened' });
  if (warning) notices.show(warning, { kind: 'warning' });
}
