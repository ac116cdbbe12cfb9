import { forPresenting } from '../../deck/assets/scripts';
import { InputError } from '../../deck/input-error';
import { saveText } from '../../deck/model/save';
import type { Action } from '../ui/action-registry';
import type { Editor } from '../core/editor';
import { whyClosed } from '../elements/adding';
import { copyText } from './clipboard';
import type { DeckFile } from './deck-file';
import type { Drafts } from './drafts';
import { editServer } from './edit-server';
import { addImages } from './images';
import { download, pickFiles } from './pickers';
import { reviewChanges } from './review';
import type { Saving } from './saving';
import type { Source } from './source';
import { showUnapplied } from './unapplied';

interface Parts {
  file: DeckFile;
  source: Source;
  drafts: Drafts;
  saving: Saving;
  /** Settles once the source is known, and the edits from before a reload are back. */
  started: Promise<unknown>;
  /** Runs a save while the disk is not being listened to. */
  quietly(work: () => Promise<void>): Promise<void>;
}

export function fileActions(
  editor: Editor,
  { file, source, drafts, saving, started, quietly }: Parts,
): Action[] {
  const { deckStore } = editor;
  const text = (): string => deckStore.deck.codec.readable(saveText(deckStore.edits.deck));
  const hasTarget = (): boolean => Boolean(file.target) || source.hasRemembered;
  const anywhere = { worksInFields: true, worksWhilePresenting: true };
  const pickImages = (settings: Parameters<typeof pickFiles>[0]) => async () =>
    addImages(editor, await pickFiles(settings));

  /** An action that takes the deck out. Typing is in it and goes on, and a previewed layout is applied. */
  function output(
    id: string,
    label: string,
    order: number,
    run: () => unknown,
    more?: Partial<Action>,
  ): Action {
    return {
      ...{ id, label, order, menu: 'File', ...more },
      leavesEditsOpen: true,
      async run() {
        deckStore.edits.finishPreview();
        await started;
        await run();
      },
    };
  }

  function exportForPresenting(): void {
    const { text, loadsPlayer } = forPresenting(saveText(deckStore.edits.deck));
    download(file.name, deckStore.deck.codec.encode(text));
    const player = loadsPlayer ? ' It calls ImpressJS, so it loads impresario.play.js instead.' : '';
    saving.tell(`Downloaded ${file.name} without the editor.${player}`);
  }

  return [
    {
      ...output('save', '', 10, () => quietly(() => saving.save()), anywhere),
      ...{ keys: ['Mod+S'], toolbar: 'end', queuesWhenBusy: true },
      get label() {
        return hasTarget() ? 'Save' : 'Download';
      },
      get icon() {
        return hasTarget() ? 'save' : 'download';
      },
    },
    output('save-as', 'Save as…', 20, () => saving.saveAs(), { ...anywhere, keys: ['Mod+Shift+S'] }),
    output('review', 'Review changes…', 30, () => reviewChanges(editor, file), { icon: 'code' }),
    {
      ...{ id: 'original', label: 'Use the original file…', menu: 'File', order: 40, icon: 'upload' },
      isOffered: () => !editServer,
      run: () => source.pick(),
    },
    {
      ...{ id: 'restore-draft', label: 'Restore unsaved edits', menu: 'File', order: 50, icon: 'undo' },
      isOffered: () => drafts.canRestore,
      run: () => drafts.restore(),
    },
    {
      ...{
        id: 'show-unapplied',
        label: 'Show what is not applied',
        menu: 'File',
        order: 55,
        icon: 'warning',
      },
      isOffered: () => deckStore.edits.texts.list(deckStore.deck).length > 0,
      run: () => showUnapplied(editor),
    },
    {
      ...output('download', 'Download', 110, () => saving.download(), { icon: 'download' }),
      // Where there is nowhere to save, the first action is this one already.
      get isKeyOnly() {
        return !hasTarget();
      },
    },
    output(
      'copy-html',
      'Copy the HTML',
      120,
      () => copyText(text()).then(() => saving.tell('Copied the HTML.')),
      { icon: 'copy' },
    ),
    output('log-html', 'Print the HTML to the console', 130, () => {
      console.log(text());
      saving.tell('Printed the HTML to the console.');
    }),
    output('export-presenting', 'Export for presenting', 210, exportForPresenting, { icon: 'play' }),
    {
      ...{
        id: 'add-images',
        label: 'Add images…',
        menu: 'Slide',
        order: 60,
        icon: 'image',
        toolbar: 'tools',
      },
      run: pickImages({ accept: 'image/*', multiple: true }),
    },
    {
      ...{ id: 'add-picture', label: 'Add picture…', menu: 'Slide', order: 330, icon: 'image' },
      isEnabled: () => editor.selection.keys.length === 1,
      async run() {
        const key = editor.selection.keys[0]!;
        const reason = whyClosed(editor, key);
        if (reason) throw new InputError(reason);
        await addImages(editor, await pickFiles({ accept: 'image/*', multiple: true }), undefined, key);
      },
    },
    {
      ...{ id: 'add-image-folder', label: 'Add a folder of images…', menu: 'Slide', order: 61 },
      run: pickImages({ webkitdirectory: true }),
    },
  ];
}
