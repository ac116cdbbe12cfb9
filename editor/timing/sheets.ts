import { applySheet } from '../../deck/timing/cue-sheet/apply';
import { checkSheetSize } from '../../deck/timing/cue-sheet/decode';
import { readSheet } from '../../deck/timing/cue-sheet/read';
import { writeSheet } from '../../deck/timing/cue-sheet/write';
import { stepTitle } from '../../deck/model/deck';
import { InputError, messageOf } from '../../deck/input-error';
import { shared } from '../../player/shared-state';
import type { Editor } from '../core/editor';
import { copyText } from '../files/clipboard';
import { bytesOf, download } from '../files/pickers';
import { SheetForm } from './sheet-form';
import { SheetReview } from './sheet-review';
import type { TimingState } from './timing-state';

/** Takes cue sheets out of the editor and back in. */
export class Sheets {
  private readonly form = new SheetForm((format) => {
    const { deck } = this.editor.deckStore;
    const titles = deck.steps.map((step) => stepTitle(deck, step));
    return writeSheet(this.state.deck, titles, format, this.state.timeline);
  });
  /** The names of the sheets that have been applied in this page. */
  readonly #applied = new Set<string>();

  constructor(
    private readonly editor: Editor,
    private readonly state: TimingState,
  ) {}

  async export(): Promise<void> {
    const { dialogs, deckStore, notices } = this.editor;
    const { form } = this;
    form.requestUpdate();
    const { answer } = await dialogs.ask({
      title: 'Export a cue sheet',
      body: form,
      isWide: true,
      buttons: [
        { label: 'Copy', answer: 'copy' },
        { label: 'Download', answer: 'download' },
      ],
    });
    const text = form.sheetText(form.format);
    const name = deckStore.deck.name.replace(/(\.\w+)?$/, '-cues.csv');
    if (answer === 'download') download(name, new TextEncoder().encode(text), 'text/csv');
    if (answer !== 'copy') return;
    await copyText(text.slice(1));
    notices.show('Copied the cue sheet.');
  }

  /** Shows what a sheet would change, and applies what the author ticks as one undo step. Errors name the file and the cell. */
  async import(file: File): Promise<void> {
    try {
      checkSheetSize(file.size);
      await this.#review(file.name, await bytesOf(file));
    } catch (error) {
      throw new InputError(`Nothing was applied. ${file.name}: ${messageOf(error)}`);
    }
  }

  async #review(name: string, bytes: Uint8Array): Promise<void> {
    const { deckStore, dialogs, notices } = this.editor;
    const { state } = this;
    const { deck } = deckStore;
    const { header, columns } = this.form.format;
    const values = readSheet(bytes, state.deck, {
      timeline: state.timeline,
      columns: header ? undefined : columns,
      mayBeApplied: this.#applied.has(name),
    });
    const titleOf = (index: number): string => stepTitle(deck, deck.steps[index]!) || deck.steps[index]!.id;
    const review = new SheetReview(values, state.deck, state.timeline, titleOf);
    const isAsked = review.parts.length > 0;
    if (isAsked) {
      const { answer } = await dialogs.ask({
        title: `Apply ${name}?`,
        body: review,
        buttons: [
          { label: 'Cancel', answer: false },
          { label: 'Apply', answer: true },
        ],
      });
      if (!answer) return;
      // The page's script may have edited the deck meanwhile, and the values go by the steps' order.
      if (deckStore.deck !== deck) return this.#review(name, bytes);
    }
    const applied = applySheet(deck, review.chosen, state.deck, shared.queueMs);
    deckStore.commit('Apply cue sheet', applied.deck);
    this.#applied.add(name);
    state.warnOfQueue(applied.retimed);
    const summary = isAsked && applied.deck === deck ? 'nothing was changed' : applied.summary;
    // Where there was a choice of times, the dialog has explained it.
    const notes = [...values.notes, ...(values.choiceNote && !values.timeChoice ? [values.choiceNote] : [])];
    notices.show(`${name}: ${[summary, ...notes].join('; ')}.`, { kind: notes.length ? 'warning' : 'info' });
  }
}
