import { type Finding, listedRules, OPT_OUT } from '../../checker/findings/finding';
import { audienceWindow } from '../../checker/frame';
import { pinnedElement } from '../../checker/rules/style';
import { runChecks, subjectOf } from '../../checker/run';
import type { ChecksFile, Pin } from '../../deck/checks/checks-file';
import { setAttributes, stepOf } from '../../deck/model/deck';
import { messageOf } from '../../deck/input-error';
import { saveBytes } from '../../deck/model/save';
import { openLiveDeck } from '../../stage/live-deck';
import type { Editor } from '../core/editor';
import { Signal } from '../events/signal';
import { Marks } from './marks';
import { ChecksStore } from './store';

export interface Results {
  readonly findings: readonly Finding[];
  readonly cases: readonly Pin[];
}

/** Runs the checks on the deck as it is being edited, and holds what they found. */
export class Checks {
  readonly changed = new Signal();
  readonly store: ChecksStore;
  readonly marks: Marks;
  results?: Results;
  /** Why the last run could not be made. */
  failure = '';
  /** Whether the deck has been edited since the last run. */
  isStale = false;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly editor: Editor) {
    this.store = new ChecksStore(editor.deckStore);
    this.marks = new Marks(editor);
    editor.deckStore.changed.listen(() => {
      this.isStale = true;
      this.changed.emit();
    });
  }

  /** Runs `work` on the deck as the audience gets it, after any earlier work. A cover hides the slides flashing by. */
  whilePresented<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(() => {
      this.marks.coversPage = true;
      return this.editor.mode.asPresented(work).finally(() => (this.marks.coversPage = false));
    });
    this.#turn = result.catch(() => {});
    return result;
  }

  async run(): Promise<void> {
    const { deckStore, stage } = this.editor;
    this.results = await this.whilePresented(async () => {
      await deckStore.sourceSought;
      const checks = await this.store.read();
      // Lines and attributes are those of the file as it would be saved now.
      const deck = openLiveDeck(stage, saveBytes(deckStore.deck), deckStore.deck.name);
      const window = audienceWindow(deck.markup.root?.attributes ?? {});
      const options = { checks, window, offline: !navigator.onLine };
      this.isStale = false;
      this.failure = '';
      return { cases: checks.cases, findings: await runChecks(subjectOf(stage, deck), options) };
    }).catch((error: unknown) => void (this.failure = messageOf(error)));
    this.changed.emit();
  }

  /** Changes the checks file and runs again. */
  async edit(change: (file: ChecksFile) => ChecksFile): Promise<void> {
    await this.store.change(change);
    await this.run();
  }

  /** Has a step opt out of a finding's rule, as one undo step. */
  async ignore({ slide, rule }: Finding): Promise<void> {
    const { deckStore, stepElements } = this.editor;
    const key = stepElements.keyOf(slide!.element)!;
    const listed = stepOf(deckStore.deck, key).attributes[OPT_OUT];
    const rules = new Set([...(listed ? listedRules(listed) : []), rule]);
    const edits = new Map([[key, { [OPT_OUT]: [...rules].join(' ') }]]);
    deckStore.commit(`Ignore ${rule}`, setAttributes(deckStore.deck, edits));
    await this.run();
  }

  /** Flies to a step, and outlines some of its parts. */
  reveal(step: Element | undefined, parts: readonly (Element | Text)[], look: 'good' | 'bad'): void {
    const { actions, stepElements, selection } = this.editor;
    if (!step?.isConnected) return;
    selection.set([stepElements.keyOf(step)!]);
    void actions.run('fly-to');
    this.marks.show(parts, look);
  }

  revealPin({ step: id, selector }: Pin, look: 'good' | 'bad'): void {
    const step = this.editor.stage.steps().find((each) => each.id === id);
    const element = step && pinnedElement(step, selector);
    this.reveal(step, element ? [element] : [], look);
  }
}
