import { html, nothing } from 'lit';
import { counted } from '../../deck/counted';
import type { StepKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import { TakeList, type TakeRow } from './take-list';
import { runOf, type Take, type TakeStore } from './take-store';

/** What to show of the retake from which the review comes back. */
export interface ReviewVisit {
  readonly focusKey?: StepKey;
  /** Why it gave no take. */
  readonly warning?: string;
}

interface ReviewOptions extends ReviewVisit {
  /** Has Discard say how many takes it is for, where the author may expect it to be for a retake. */
  readonly countsDiscard: boolean;
  /** How many takes can be brought back. */
  readonly discardedCount: number;
  readonly hasTalkClip: boolean;
}

export type ReviewAnswer =
  | { readonly action: 'keep'; readonly chosen: readonly TakeRow[] }
  | { readonly action: 'discard'; readonly takes: readonly Take[] }
  | { readonly action: 'retake'; readonly key: StepKey }
  | { readonly action: 'bring-back' };

/** Shows the waiting takes once, and gives what the author wants done, or nothing for Esc. */
export async function askAboutTakes(
  editor: Editor,
  store: TakeStore,
  rows: readonly TakeRow[],
  { focusKey, warning, countsDiscard, discardedCount, hasTalkClip }: ReviewOptions,
): Promise<ReviewAnswer | undefined> {
  const closing = new AbortController();
  const closeWith = (answer: ReviewAnswer): void => closing.abort(answer);
  const lastRun = runOf(store.takes.at(-1)!);
  const latest = rows.filter(({ take }) => runOf(take) === lastRun);
  const hasEarlier = latest.length < rows.length;
  const list = new TakeList(editor, rows, {
    latest: hasEarlier ? latest : [],
    focusKey,
    onChange: (take) => store.update(take),
    onRetake: (key) => closeWith({ action: 'retake', key }),
  });
  const isSilent = latest.every(({ content }) => content === 'silence');
  const advice = isSilent
    ? 'The microphone heard no words. See that it is not muted, and that the browser uses the right one.'
    : 'Each ticked slide gets its clip, trimmed of silence, and a duration that fits it.';
  const discardedLine = html`<p class="row">
    <span class="grow" role="status">Discarded ${counted(discardedCount, 'take')}.</span>
    <button type="button" @click=${() => closeWith({ action: 'bring-back' })}>Bring back</button>
  </p>`;
  const { answer } = await editor.dialogs.ask({
    title: rows.length === 1 ? 'Keep this take?' : 'Keep these takes?',
    body: html`<p class=${isSilent ? 'warn' : 'muted'}>${advice}</p>
      ${hasTalkClip && !isSilent ? html`<p class="warn">The narration of the whole talk will sound too.</p>` : nothing}
      ${warning ? html`<p class="warn" role="alert">${warning}</p>` : nothing}
      ${discardedCount > 0 ? discardedLine : nothing} ${list}
      ${hasEarlier ? html`<p class="muted">Discard throws away only the ${latest.length === 1 ? 'take' : 'takes'} marked New.</p>` : nothing}`,
    buttons: [
      { label: countsDiscard ? `Discard ${counted(latest.length, 'take')}` : 'Discard', answer: 'discard' },
      { label: 'Keep', answer: 'keep' },
    ],
    signal: closing.signal,
  });
  if (answer === 'keep') return { action: 'keep', chosen: list.chosen };
  if (answer === 'discard') return { action: 'discard', takes: latest.map(({ take }) => take) };
  return closing.signal.reason as ReviewAnswer | undefined;
}
