import { MAX_CLIP_MB } from '../../deck/audio/formats';
import { InputError, messageOf } from '../../deck/input-error';
import { setRootAttributes } from '../../deck/structure/root';
import { attachClips, fitTalk } from '../../deck/timing/attach-clips';
import { NARRATION } from '../../deck/timing/narration';
import type { Cue } from '../../deck/timing/timeline';
import type { StoredClip } from '../clips/clip-files';
import { soundOfFile } from '../clips/sound';
import type { Editor } from '../core/editor';
import { editServer } from '../files/edit-server';
import type { TimingState } from './timing-state';

export const AUDIO_TYPES = 'audio/*,.webm';

const AUDIO_NAME = /\.(mp3|wav|og[ga]|opus|m4a|aac|flac|web[am])$/i;

export const isAudio = (file: File): boolean => file.type.startsWith('audio/') || AUDIO_NAME.test(file.name);

/** Without the server, says where clips are and how to get them out. */
export function tellWhereKept({ notices, actions }: Editor, clips: readonly StoredClip[]): void {
  if (editServer || clips.length === 0) return;
  const what = clips.length === 1 ? 'The clip' : 'The clips';
  if (clips.every(({ lasts }) => lasts)) {
    notices.show(`${what} will stay in this browser, since saving writes only the HTML. A zip has both.`, {
      id: 'kept-clips',
      buttons: [{ label: 'Export a zip', run: () => actions.run('export-zip') }],
    });
  } else {
    notices.show('This browser would not keep the clip. Put its file beside the deck.', { kind: 'warning' });
  }
}

/** Stores a file and makes it the clip of a cue, or else of the whole talk, with times that fit it. One undo step. */
export async function pickClip(editor: Editor, state: TimingState, file: File, cue?: Cue): Promise<void> {
  const { deckStore, notices, panels } = editor;
  if (file.size > MAX_CLIP_MB * 2 ** 20)
    throw new InputError(`${file.name} is larger than ${MAX_CLIP_MB} MB, the limit for narration.`);
  const step = cue && state.stepOf(cue);
  if (step && (!step.tag || step.sharesTag))
    throw new InputError(`"${step.id}" cannot have a clip. ${step.lock}`);
  const done = notices.show(`Reading ${file.name}…`, { stays: true });
  try {
    const sound = await soundOfFile(file);
    if (!sound)
      throw new InputError(`${file.name} is not audio that this browser can play. Try MP3, WAV or Ogg.`);
    const stored = await state.clipFiles
      .store(file, sound, false, state.sourcesInUse())
      .catch((error: unknown) => {
        throw new InputError(`${file.name} could not be stored beside the deck: ${messageOf(error)}.`);
      });
    // The deck may have been edited meanwhile.
    const { deck, timeline } = state;
    if (cue) {
      const cueIndex = timeline.cues.findIndex(
        (each) => state.stepOf(each).key === step!.key && each.substep === cue.substep,
      );
      if (cueIndex < 0)
        throw new InputError(`"${cue.id}" no longer plays, so it was not given ${file.name}.`);
      state.commit('Add a clip', attachClips(deck, timeline, new Map([[cueIndex, { ...stored, ...sound }]])));
    } else {
      const named = setRootAttributes(deckStore.deck, { [NARRATION]: stored.src });
      state.commit('Add narration', fitTalk(deck, timeline, sound.lengthMs), { onto: named });
    }
    panels.show('timeline');
    tellWhereKept(editor, [stored]);
    if (!sound.peaks.length) notices.show('Narration of over an hour plays, but its waveform is not drawn.');
  } finally {
    done();
  }
}

export function removeTalkClip({ deckStore }: Editor): void {
  deckStore.commit('Remove the narration', setRootAttributes(deckStore.deck, { [NARRATION]: null }));
}
