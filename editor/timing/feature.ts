import { playScript, selfPlaying } from '../../deck/timing/retime';
import { releaseNeeded } from '../../deck/fields/support';
import { currentPlayback, player } from '../../player/api';
import type { Action } from '../ui/action-registry';
import type { Editor } from '../core/editor';
import { copyText } from '../files/clipboard';
import { pickFiles } from '../files/pickers';
import { TimelinePanel } from './panel';
import { AUDIO_TYPES, isAudio, pickClip, removeTalkClip } from './pick-clip';
import { filmScreen, playFrom, rehearse } from './run-through';
import { Sheets } from './sheets';
import { listed, timingStateOf, type TimingState } from './timing-state';
import { type Transport, transportOf } from './transport';

type TimingAction = Omit<Action, 'menu'>;

const SHEET_NAME = /\.(csv|tsv|txt|xlsx?|ods)$/i;

function makeSelfPlaying({ notices, stage }: Editor, state: TimingState): void {
  const { edits, inexact } = selfPlaying(state.deck, state.timeline);
  state.commit('Make self-playing', edits);
  const needed = releaseNeeded(stage, 'data-autoplay');
  const remarks = [
    needed && `This deck’s impress.js has no autoplay: it needs ${needed} or later.`,
    inexact.length &&
      `impress.js treats a slide’s substeps alike and finishes each move, so it can only come close on ${listed(inexact)}.`,
  ].filter(Boolean);
  notices.show(['Wrote data-autoplay. Do this again after retiming.', ...remarks].join(' '), {
    kind: remarks.length ? 'warning' : 'info',
  });
}

function runningActions(editor: Editor, state: TimingState, transport: Transport): TimingAction[] {
  const whileRunning = {
    isKeyOnly: true,
    worksWhilePresenting: true,
    isOffered: () => editor.mode.isOpen === false && Boolean(transport.running),
  };
  const rehearseFrom = (cueIndex: number): Promise<void> => rehearse(editor, state, cueIndex);
  return [
    {
      id: 'play-from-start',
      label: 'Play from the start',
      order: 0,
      icon: 'M5 5v14M10 5v14l10-7z',
      keys: ['Shift+K'],
      run: () => playFrom(editor, state, 0),
    },
    {
      id: 'play-from-here',
      label: 'Play from here',
      order: 1,
      icon: 'play',
      keys: ['K'],
      run: () => playFrom(editor, state, state.playheadMs),
    },
    {
      id: 'recording-mode',
      label: 'Play for a screen recording…',
      order: 2,
      icon: 'M3 5h18v12H3zM8 21h8M14 11a2 2 0 1 1-4 0 2 2 0 0 1 4 0',
      run: () => filmScreen(editor),
    },
    {
      ...whileRunning,
      id: 'pause-playback',
      label: 'Pause',
      order: 3,
      icon: 'pause',
      keys: ['K'],
      isChecked: () => !transport.running?.clock.running,
      run: () => transport.running?.togglePause(),
    },
    {
      ...whileRunning,
      id: 'stop-playback',
      label: 'Stop',
      order: 4,
      keys: ['Escape'],
      run: () => transport.running?.stop(),
    },
    {
      id: 'rehearse',
      label: 'Rehearse',
      order: 100,
      icon: 'clock',
      isOffered: () => !state.talkClip,
      run: () => rehearseFrom(0),
    },
    {
      id: 'tap-out',
      label: 'Tap along',
      order: 100,
      icon: 'clock',
      isOffered: () => Boolean(state.talkClip),
      run: () => rehearseFrom(0),
    },
    {
      id: 'rehearse-from-here',
      label: 'Rehearse from here',
      order: 101,
      run: () => rehearseFrom(state.currentCueIndex()),
    },
  ];
}

function fileActions(editor: Editor, state: TimingState, sheets: Sheets): TimingAction[] {
  const withFile = (accept: string, use: (file: File) => Promise<void>) => async (): Promise<void> => {
    const [file] = await pickFiles({ accept });
    if (file) await use(file);
  };
  const copyScript = async (): Promise<void> => {
    await copyText(playScript(state.timeline));
    editor.notices.show('Copied. Paste it into a script after impresario.play.js.');
  };
  return [
    {
      id: 'add-narration',
      label: 'Narration…',
      order: 110,
      icon: 'audio',
      run: withFile(AUDIO_TYPES, (file) => pickClip(editor, state, file)),
    },
    {
      id: 'remove-narration',
      label: 'Remove the narration',
      order: 111,
      icon: 'close',
      isOffered: () => Boolean(state.talkClip),
      run: () => removeTalkClip(editor),
    },
    {
      id: 'export-cue-sheet',
      label: 'Export a cue sheet…',
      order: 200,
      icon: 'table',
      run: () => sheets.export(),
    },
    {
      id: 'import-cue-sheet',
      label: 'Apply a cue sheet…',
      order: 201,
      icon: 'upload',
      run: withFile('.csv,.tsv,.txt', (file) => sheets.import(file)),
    },
    {
      id: 'make-self-playing',
      label: 'Make self-playing',
      order: 300,
      icon: 'M19 12a7 7 0 1 1-2.5-5.4M17 3v4h-4M10.5 9.5v5l4-2.5z',
      run: () => makeSelfPlaying(editor, state),
    },
    { id: 'copy-play-script', label: 'Copy as script', order: 301, icon: 'code', run: copyScript },
  ];
}

export function install(editor: Editor): void {
  const { actions, dialogs, mode, notices, panels } = editor;
  const state = timingStateOf(editor);
  const transport = transportOf(editor);
  const sheets = new Sheets(editor, state);
  const timingActions = [...runningActions(editor, state, transport), ...fileActions(editor, state, sheets)];
  actions.add(...timingActions.map((action): Action => ({ ...action, menu: 'Timing' })));
  panels.add({
    id: 'timeline',
    label: 'Timeline',
    side: 'bottom',
    order: 0,
    create: () => new TimelinePanel(editor, state),
  });
  panels.addOverlay(transport);

  // Opening the editor ends whatever is playing. A playback that the page has asked for as it loads still begins.
  let wasOpen: boolean | undefined;
  mode.changed.listen(() => {
    if (mode.isOpen && !wasOpen) {
      transport.running?.stop();
      if (wasOpen === false || currentPlayback()?.clock.running) player.stop();
    }
    wasOpen = mode.isOpen;
  });

  const onDrop = (event: DragEvent): void => {
    const [file, another] = event.dataTransfer?.files ?? [];
    if (!file || another || !mode.isOpen || dialogs.isOpen) return;
    if (!isAudio(file) && !SHEET_NAME.test(file.name)) return;
    event.preventDefault();
    // Blocks, clips and the Notes panel say which cue they stand for.
    const target = event.composedPath().find((each) => (each as Partial<HTMLElement>).dataset?.cue) as
      HTMLElement | undefined;
    const cue =
      target?.getRootNode() instanceof ShadowRoot
        ? state.timeline.cues[Number(target.dataset.cue)]
        : undefined;
    void notices.attempt(() => (isAudio(file) ? pickClip(editor, state, file, cue) : sheets.import(file)));
  };
  addEventListener('drop', onDrop, true);
}
