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
import type { TimingState } from './timing-state';

/** Takes cue sheets out of the editor and back in. */
export class Sheets {
  private readonly form = new SheetForm((format) => {
    const { deck } = this.editor.deckStore;
    const titles = deck.steps.map((step) => stepTitle(deck, step));
    return writeSheet(this.state.deck, titles, format, this.state.timeline);
  });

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

  /** One undo step, or an error that names the file and the cell. */
  async import(file: File): Promise<void> {
    const { deckStore, notices } = this.editor;
    const { state } = this;
    const { header, columns } = this.form.format;
    try {
      checkSheetSize(file.size);
      const bytes = await bytesOf(file);
      const values = readSheet(bytes, state.deck, {
        timeline: state.timeline,
        columns: header ? undefined : columns,
      });
      const { deck, retimed, summary } = applySheet(deckStore.deck, values, state.deck, shared.queueMs);
      deckStore.commit('Apply cue sheet', deck);
      state.warnOfQueue(retimed);
      notices.show(`${file.name}: ${[summary, ...values.notes].join('; ')}.`, {
        kind: values.notes.length ? 'warning' : 'info',
      });
    } catch (error) {
      throw new InputError(`Nothing was applied. ${file.name}: ${messageOf(error)}`);
    }
  }
}
