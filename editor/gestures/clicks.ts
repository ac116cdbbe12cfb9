/** What a press does that never becomes a drag. */
import { indexOfKey, type StepKey, stepOf, stepTitle } from '../../deck/model/deck';
import type { Action } from '../ui/action-registry';
import type { InputParts } from './parts';
import { distance, type Point } from '../view/plane';
import { areStacked, type Press } from './choose';

const DOUBLE_CLICK_MS = 400;
const DOUBLE_CLICK_PX = 12;
const MAX_LISTED_SLIDES = 12;

/** Tells the second click of a double one. */
export class DoubleClicks<Target> {
  private last?: Point & { timeMs: number; target: Target };

  /** Gives what the first click was on, if this is the second. */
  take({ x, y }: Point, target: Target): Target | undefined {
    const { last } = this;
    const timeMs = performance.now();
    this.last = { x, y, timeMs, target };
    const isSecond =
      last && timeMs - last.timeMs < DOUBLE_CLICK_MS && distance(last, { x, y }) < DOUBLE_CLICK_PX;
    if (!isSecond) return undefined;
    this.last = undefined;
    return last.target;
  }
}

/** Selects for a click, goes on through a stack for another, and flies to the slide for a double one. */
export class Clicks {
  readonly #doubleClicks = new DoubleClicks<StepKey>();

  constructor(private readonly editor: InputParts) {}

  take(press: Press): void {
    const { editor } = this;
    const { handle, hit, hits, shift } = press;
    if (handle && handle !== 'move') return;
    if (!hit) return shift || handle ? undefined : editor.selection.set([]);
    const { key } = hit.shape;
    if (shift) return editor.selection.toggle(key);

    const first = this.#doubleClicks.take(press, key);
    if (first !== undefined) {
      editor.selection.set([first]);
      return void editor.actions.run('fly-to');
    }
    const stack = hits.filter((other) => areStacked(editor, other, hit)).map(({ shape }) => shape.key);
    const goesOn = press.wasSelected && editor.selection.keys.length === 1 && hits.includes(hit);
    editor.selection.set([goesOn ? stack[(stack.indexOf(key) + 1) % stack.length]! : key]);
  }
}

/** Opens the context menu, which also lists the slides under the press where there are several. */
export function openMenuFor({ deckStore: { deck }, menu, selection }: InputParts, press: Press): void {
  if (!press.wasSelected && !press.handle) selection.set(press.hit ? [press.hit.shape.key] : []);
  const picks = press.hits.slice(0, MAX_LISTED_SLIDES).map(({ shape: { key } }): Action => {
    const step = stepOf(deck, key);
    return {
      id: `pick-${key}`,
      label: `${indexOfKey(deck, key) + 1}  ${stepTitle(deck, step) || step.id}`,
      menu: 'File',
      order: 0,
      isChecked: () => selection.has(key),
      run: () => selection.set([key]),
    };
  });
  menu.openAt(press, picks.length > 1 ? picks : []);
}
