import type { TimedSlide } from '../../deck/timing/timeline';
import type { Editor } from '../core/editor';
import { editServer } from '../files/edit-server';
import { withoutReload } from '../files/reload-holds';
import { timingStateOf } from '../timing/timing-state';
import type { Action } from '../ui/action-registry';
import { MICROPHONE_ICON } from './microphone';
import { recordVoice } from './record-voice';
import { speakNotes } from './speak-notes';
import { TakeReview } from './take-review';
import { followSlides } from './take-slides';
import { TakeStore } from './take-store';

const LOUDSPEAKER = 'M4 9.5h3.5L12 5.5v13l-4.5-4H4zM15.5 9a4 4 0 0 1 0 6M18 6.5a8 8 0 0 1 0 11';

/** Recording the author's voice, and having the notes spoken. */
export function install(editor: Editor): void {
  const { actions, deckStore, notices, selection } = editor;
  const state = timingStateOf(editor);
  let hasWarned = false;
  const store = new TakeStore(() => {
    if (!hasWarned)
      notices.show('This browser would not hold your takes, so a reload loses them.', { kind: 'warning' });
    hasWarned = true;
  });
  const review = new TakeReview(editor, state, store);
  store.changed.listen(() => actions.changed.emit());

  let isBusy = false;
  const exclusively = async (work: () => Promise<void>): Promise<void> => {
    isBusy = true;
    await withoutReload(work).finally(() => (isBusy = false));
  };
  const record = (slides: readonly TimedSlide[], isToTheEnd: boolean): Promise<void> =>
    exclusively(async () => review.open(await recordVoice(editor, state, store, slides, isToTheEnd)));
  const fromHere = (): TimedSlide[] => {
    const { slides } = state.timeline;
    const { stepIndex } = (selection.keys.length > 0 && state.chosenSlides()[0]) || state.currentCue();
    return slides.slice(slides.findIndex((slide) => slide.stepIndex === stepIndex));
  };
  const isEnabled = (): boolean => !isBusy;
  const voiceActions: Omit<Action, 'menu'>[] = [
    {
      id: 'record-voice',
      label: 'Record voice',
      order: 102,
      icon: MICROPHONE_ICON,
      isEnabled,
      run: () => record(state.timeline.slides, true),
    },
    {
      id: 'record-voice-from-here',
      label: 'Record voice from here',
      order: 103,
      isEnabled,
      run: () => record(fromHere(), true),
    },
    {
      id: 'retake-slide',
      label: 'Record this slide',
      order: 104,
      icon: MICROPHONE_ICON,
      isEnabled: () => !isBusy && selection.keys.length === 1 && state.chosenSlides().length === 1,
      run: () => record(state.chosenSlides(), false),
    },
    {
      id: 'review-takes',
      label: 'Review the takes…',
      order: 105,
      isOffered: () => store.takes.length > 0,
      isEnabled,
      run: () => exclusively(() => review.open()),
    },
    {
      id: 'speak-notes',
      label: 'Speak the notes…',
      order: 106,
      icon: LOUDSPEAKER,
      isOffered: () => Boolean(editServer),
      isEnabled,
      run: () => exclusively(() => speakNotes(editor, state, editServer!)),
    },
  ];
  actions.add(...voiceActions.map((action): Action => ({ ...action, menu: 'Timing' })));

  void notices.attempt(async () => {
    await store.recover();
    await deckStore.sourceSought;
    followSlides(deckStore, store);
    if (!isBusy) review.offer();
  });
}
