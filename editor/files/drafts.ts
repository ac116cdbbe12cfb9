import { changesBetween, hasChanges } from '../../deck/changes/changes';
import { applyChanges } from '../../deck/changes/apply';
import { digest, markOf } from '../../deck/changes/marks';
import type { Deck } from '../../deck/model/deck';
import {
  type Draft,
  formatFor,
  type DraftBase,
  hasBaseChanged,
  isReadableDraft,
} from '../../deck/changes/draft';
import { saveText } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import { keep, recall, swapTabNote } from './browser-store';
import type { DeckFile } from './deck-file';
import { layOn } from './merge';
import { restoreTexts, textsForDraft } from './unapplied';

const QUIET_MS = 250;
/** In a very large deck a draft takes long enough to be felt. While typing, it waits for a pause of this many times as long. */
const TYPING_PAUSE_FACTOR = 5;
/** Somebody who types without a pause still gets a draft after this many pauses' length. */
const MAX_WAIT_FACTOR = 12;
const NAME_START = 'draft ';

/** Keeps this page's unsaved edits in the browser, and offers those that earlier pages left. */
export class Drafts {
  /** Each page has a draft of its own, so that two tabs do not overwrite each other's. */
  readonly #name = NAME_START + Math.random().toString(36).slice(2);
  /** That of the page that this tab showed before. */
  readonly #formerName = swapTabNote('draft', this.#name);
  /** Left by pages that are closed, the newest first. */
  #left: Array<{ name: string; draft: Draft }> = [];
  private readonly snapshot: Deck;
  #base?: { saved: Deck; digests: DraftBase };
  #timer = 0;
  /** When the first edit was made that the stored draft lacks. */
  #behindSinceMs = 0;
  /** How long the last draft took to work out. */
  #costMs = 0;
  #isKept = true;

  constructor(
    private readonly editor: Editor,
    private readonly file: DeckFile,
  ) {
    this.snapshot = editor.deckStore.base;
    // The lock tells other tabs that this page is open, and goes with it, also in a crash.
    navigator.locks?.request(this.#name, () => new Promise(() => {})).catch(() => {});
    for (const signal of [editor.deckStore.changed, editor.deckStore.edits.changed])
      signal.listen(() => this.#flushSoon());
    document.addEventListener('visibilitychange', () => this.#timer && this.flush());
  }

  get canRestore(): boolean {
    return this.#left.length > 0;
  }

  /** Brings the stored draft up to date now. False if there are edits and the browser would not keep them. */
  async flush(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = 0;
    const { edits } = this.editor.deckStore;
    const startMs = performance.now();
    const unapplied = textsForDraft(edits.deck, edits.unapplied);
    const changes = this.file.settle() ?? (unapplied && changesBetween(edits.deck, edits.deck));
    this.#costMs = performance.now() - startMs;
    this.file.changed.emit();
    const draft: Draft | undefined = changes && {
      format: formatFor(changes, unapplied),
      keptAtMs: Date.now(),
      base: this.#digests(),
      changes,
      ...(unapplied && { unapplied }),
    };
    const isKept = (await keep(this.#name, draft)) || !draft;
    if (this.#isKept && !isKept) {
      this.editor.notices.show('This browser would not keep a draft of your edits. Save often.', {
        kind: 'warning',
      });
    }
    return (this.#isKept = isKept);
  }

  /** Offers what earlier pages left. With `resumes`, the edits that this tab had are put back unasked. */
  async start(resumes: boolean): Promise<void> {
    const locks = await navigator.locks?.query().catch(() => undefined);
    const open = new Set([this.#name, ...(locks?.held ?? []).map(({ name }) => name)]);
    for (const { name, value } of await recall(NAME_START)) {
      if (open.has(name) && name !== this.#formerName) continue;
      if (!isReadableDraft(value)) {
        const text = 'Another release of Impresario left a draft of this deck, which this one cannot read.';
        this.editor.notices.show(text, { buttons: [{ label: 'Discard', run: () => keep(name, undefined) }] });
      } else if (this.#isInFile(value)) void keep(name, undefined);
      else this.#left.push({ name, draft: value });
    }
    this.#left.sort((one, other) => other.draft.keptAtMs - one.draft.keptAtMs);
    const former = this.#left.find(({ name }) => name === this.#formerName);
    await (resumes && former ? this.restore(former) : this.#offer());
  }

  async restore(entry = this.#left[0]!): Promise<void> {
    this.editor.notices.dismiss('draft');
    this.editor.deckStore.edits.finish();
    try {
      if (!(await layOn(this.editor, entry.draft.changes))) return;
      if (entry.draft.unapplied) restoreTexts(this.editor, entry.draft.unapplied);
      this.#left = this.#left.filter((other) => other !== entry);
      // The old draft goes only once its edits are safe in this page's own.
      if (await this.flush()) await keep(entry.name, undefined);
    } finally {
      this.#offer();
    }
  }

  /** It reads every slide, so it keeps out of the way of a drag. */
  #flushSoon(): void {
    const { deckStore } = this.editor;
    const pauseMs = Math.max(QUIET_MS, deckStore.edits.open ? this.#costMs * TYPING_PAUSE_FACTOR : 0);
    if (!this.#timer) this.#behindSinceMs = performance.now();
    else if (performance.now() - this.#behindSinceMs > pauseMs * MAX_WAIT_FACTOR) return;
    clearTimeout(this.#timer);
    const flush = (): void => {
      if (deckStore.dragged.size > 0) this.#timer = window.setTimeout(flush, QUIET_MS);
      else void this.flush();
    };
    this.#timer = window.setTimeout(flush, pauseMs);
  }

  async #discard(): Promise<void> {
    await keep(this.#left.shift()!.name, undefined);
    this.#offer();
  }

  #offer(): void {
    const draft = this.#left[0]?.draft;
    if (!draft) return;
    const time = new Date(draft.keptAtMs).toLocaleString(undefined, {
      dateStyle: 'medium',
      timeStyle: 'short',
    });
    const hasChanged = hasBaseChanged(draft.base, this.#digests());
    const warning = hasChanged === false ? '' : ` The file ${hasChanged ? 'has' : 'may have'} changed since.`;
    this.editor.notices.show(`There are unsaved edits from ${time}.${warning}`, {
      id: 'draft',
      kind: warning ? 'warning' : 'info',
      buttons: [
        { label: 'Restore', run: () => this.restore() },
        { label: 'Discard', run: () => this.#discard() },
      ],
    });
  }

  /** As when a download was put in the file's place. */
  #isInFile({ changes, unapplied }: Draft): boolean {
    if (unapplied) return false;
    const { saved } = this.file;
    const { deck, conflicts } = applyChanges(saved, changes);
    return conflicts.length === 0 && !hasChanges(changesBetween(saved, deck));
  }

  #digests(): DraftBase {
    const { saved, written } = this.file;
    if (this.#base?.saved !== saved) {
      const { snapshot } = this;
      // Without the pictures, it is the digest that earlier releases stored.
      const marks = (): string =>
        JSON.stringify(snapshot.steps.map((step) => ({ ...markOf(snapshot, step), pictures: undefined })));
      const digests = {
        source: this.editor.deckStore.hasSource ? digest(saveText(saved)) : undefined,
        page: location.protocol === 'file:' && !written ? digest(document.lastModified + marks()) : undefined,
      };
      this.#base = { saved, digests };
    }
    return this.#base.digests;
  }
}
