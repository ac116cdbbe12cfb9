import { addPlayer } from '../player/api';
import { isConsoleFrame } from '../player/console-frame';
import { installStageApi } from '../stage/api';
import { currentStage, stageReady } from '../stage/connect';
import { editorApi } from './api';
import type { Editor } from './core/editor';
import { editServer } from './files/edit-server';
import { holdOwnPlayback } from './own-playback';
import { reportIfNotStarted } from './shell/not-started';
import { startEditor } from './start';

const api = addPlayer(installStageApi());
let wantsOpen = document.currentScript?.dataset.start !== 'present';
let editor: Editor | undefined;
let hasBegun = false;

const getEditor = (): Editor => (editor ??= startEditor(currentStage()));

function setOpen(on: boolean): void {
  wantsOpen = on;
  if (!hasBegun) return;
  if (on) getEditor().mode.open();
  else getEditor().mode.close();
}

/** The editor starts from a copy of the page, so it waits until all of that has been read. */
async function begin(): Promise<void> {
  await stageReady;
  if (document.readyState === 'loading')
    await new Promise((read) => document.addEventListener('DOMContentLoaded', read));
  hasBegun = true;
  setOpen(wantsOpen);
}

// `record`, `check` and `export` want no editor, and neither do the speaker console's copies of the deck.
const isUnwanted = (window as { ImpresarioHeadless?: boolean }).ImpresarioHeadless || isConsoleFrame();

if (!isUnwanted && !('edit' in api)) {
  Object.assign(api, editorApi(getEditor, setOpen), { ready: begin() });
  document.addEventListener('impresario:play', () => (wantsOpen = false));
  // With a tag of its own, the page decides whether it plays. A server adds the tag because the person wants to edit.
  if (editServer) holdOwnPlayback(api, () => (hasBegun ? getEditor().mode.isOpen : wantsOpen));
  reportIfNotStarted();
}
