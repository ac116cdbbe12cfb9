import type { Editor } from '../core/editor';
import { fileActions } from './actions';
import { FileChip } from './chip';
import { DeckFile } from './deck-file';
import { type DiskState, DiskWatch } from './disk-watch';
import { Drafts } from './drafts';
import { editServer } from './edit-server';
import { holdKeysAfterReload } from './handover';
import { takeIncoming } from './incoming';
import type { ServerTarget } from './save-targets';
import { Reloading } from './reloading';
import { Saving } from './saving';
import { Source } from './source';
import { followVite } from './vite-reloads';

// A page that is being filmed or checked has no editor, and must not reload.
const watch = editServer && !('ImpresarioHeadless' in window) ? new DiskWatch(editServer) : undefined;
// The person may be typing on from before a reload, long before the editor has started.
const heldKeys = holdKeysAfterReload();

/** Saving, drafts, changes on disk, and files that come in or go out. */
export function install(editor: Editor): void {
  const { actions, deckStore, notices } = editor;
  const file = new DeckFile(deckStore);
  const source = new Source(editor, file);
  const drafts = new Drafts(editor, file);
  const reloading = new Reloading(editor, file, drafts, heldKeys);
  const saving = new Saving(editor, file, source, drafts, reloading);
  const quietly = (work: () => Promise<void>): Promise<void> => (watch ? watch.hold(work) : work());

  file.changed.listen(() => actions.changed.emit());
  editor.panels.addWidget(new FileChip(editor, file, saving));
  takeIncoming(editor, source);
  if (editServer?.reloadsModule) followVite(editServer.reloadsModule, reloading, drafts);

  addEventListener('beforeunload', (event) => {
    if (reloading.isLeaving) return;
    void drafts.flush();
    if (file.isUnsaved && !reloading.isExpected) event.preventDefault();
  });

  let toldCount = 0;
  function tellWithheld(sentences: string[]): void {
    if (sentences.length <= toldCount) return;
    toldCount = sentences.length;
    const more = toldCount > 1 ? ` The terminal names ${toldCount - 1} more.` : '';
    notices.show(`${sentences[0]}.${more}`, { id: 'withheld', kind: 'warning', stays: true });
  }

  function followDisk(target: ServerTarget, { version, assetChanges, withheld }: DiskState): void {
    tellWithheld(withheld);
    const isGone = version === '';
    if (isGone !== file.isGone) {
      file.isGone = isGone;
      file.changed.emit();
      notices.dismiss('save');
      const text = `${file.name} is gone from the disk. Save writes it again.`;
      if (isGone) notices.show(text, { id: 'save', kind: 'warning', stays: true });
    }
    const isNews = version !== target.seenVersion || assetChanges !== editServer!.served.assetChanges;
    if (isNews && !isGone) void reloading.reload();
  }

  async function start(): Promise<void> {
    await (deckStore.sourceSought = source.load());
    await reloading.resume();
    if (editServer || deckStore.hasSource || source.hasRemembered) return;
    notices.show("To keep the file's formatting, pick, drop or paste it.", {
      id: 'source',
      buttons: [{ label: 'Use the original file…', run: () => source.pick() }],
    });
  }

  if (watch) watch.onState = (state) => followDisk(file.target as ServerTarget, state);
  const started = notices.attempt(() => quietly(start));
  actions.add(...fileActions(editor, { file, source, drafts, saving, started, quietly }));
}
