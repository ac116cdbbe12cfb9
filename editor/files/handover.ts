/** What a page hands to the one that replaces it for a change on disk. The edits travel as its draft. */
import { findSteps, type Mark, markOf } from '../../deck/changes/marks';
import { indexOfKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import type { UnappliedText } from '../state/unapplied-texts';
import type { Side } from '../ui/panels';
import type { EditorCamera } from '../view/projection';
import { swapTabNote } from './browser-store';
import { type Caret, noteCaret, placeCaret } from './caret/caret';
import { HeldKeys } from './caret/held-keys';

export interface Handover {
  camera?: EditorCamera;
  isAudienceView: boolean;
  isOpen: boolean;
  marks: Mark[];
  /** Indexes in `marks`. */
  selected: number[];
  wasSaving: boolean;
  /** The panel on each side, or `null` where that was folded. An earlier release left this out. */
  panels?: Record<Side, string | null>;
  caret?: Caret;
}

const HELD_KEYS = 'held keys';
const NOTICE = 'caret';

/** Leaves the camera, the selection, the panels and the caret for the next page in this tab. */
export function handOver(editor: Editor, wasSaving: boolean, wasTyping: boolean): void {
  const { deckStore, panels, selection, viewport, mode } = editor;
  const { deck } = deckStore.edits;
  const shownOn = (side: Side): string | null => {
    const shown = panels.shownOn(side);
    return (shown?.closesOnReload ? panels.on(side)[0] : shown)?.id ?? null;
  };
  const caret = noteCaret(editor);
  swapTabNote<Handover>('handover', {
    camera: viewport.isAimed ? viewport.camera : undefined,
    isAudienceView: viewport.isAudienceView,
    isOpen: mode.isOpen,
    marks: deck.steps.map((step) => markOf(deck, step)),
    selected: selection.keys.map((key) => indexOfKey(deck, key)),
    wasSaving,
    panels: { left: shownOn('left'), right: shownOn('right'), bottom: shownOn('bottom') },
    caret,
  });
  if (!caret && !wasTyping) return;
  // This page still gets keys until the next one has begun to arrive.
  const held = new HeldKeys();
  held.onKey = () => swapTabNote(HELD_KEYS, held.keys);
  held.onKey();
}

/** Goes on holding the keys that the page before was holding, if it was. Call it as early as can be. */
export function holdKeysAfterReload(): HeldKeys | undefined {
  const keys = swapTabNote<string[]>(HELD_KEYS);
  return keys && new HeldKeys(keys);
}

/** Selects what was selected. False if a slide of that is gone. */
export function selectAgain({ deckStore, selection }: Editor, { marks, selected }: Handover): boolean {
  const found = findSteps(marks, deckStore.deck);
  selection.set(selected.flatMap((index) => found[index]?.key ?? []));
  return selection.keys.length === selected.length;
}

/** Keeps what is typed from now on as a text that is not applied, until a click or Esc shows that the person has seen. */
function keepStrayKeys({ canvas, deckStore, notices }: Editor, held: HeldKeys): void {
  const { edits } = deckStore;
  let kept: UnappliedText | undefined;
  held.onKey = () => {
    if (kept) edits.texts.remove(kept);
    const reason = 'They were typed after a change on disk had taken the place of the caret away.';
    kept = held.text.trim() ? { kind: 'words', text: held.text, base: '', reason } : undefined;
    if (kept) edits.texts.add(kept);
  };
  held.onKey();
  held.onEscape = () => {
    held.release();
    notices.dismiss(NOTICE);
  };
  // On the release, since closing the notice would move the others from under the pointer.
  addEventListener('pointerdown', () => held.release(), { capture: true, once: true });
  addEventListener('click', () => notices.dismiss(NOTICE), { capture: true, once: true });
  edits.finishTyping();
  canvas.focus();
  const text = 'The place where you were typing has changed. Click, or press Esc, to go on.';
  notices.show(text, { id: NOTICE, kind: 'warning', stays: true });
}

/** Puts the caret back, and types the keys that were held. `hasSlides` says that all that was selected is still there. */
export async function resumeTyping(
  editor: Editor,
  held: HeldKeys,
  caret: Caret | undefined,
  hasSlides: boolean,
): Promise<void> {
  if (!caret && !held.text.trim()) return held.release();
  if (!caret || !hasSlides || !(await placeCaret(editor, caret).catch(() => false)))
    return keepStrayKeys(editor, held);
  held.replay();
  if (held.keys.length === 0) return;
  // For a moment between the two pages, a browser gives keys to neither.
  const text = 'You typed while the page was loading, and some keys may be missing. Check your last words.';
  editor.notices.show(text, { id: NOTICE, kind: 'warning' });
}
