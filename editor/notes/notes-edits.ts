import { counted } from '../../deck/counted';
import { type Deck, type StepKey, stepOf } from '../../deck/model/deck';
import { hideNotes, notesTagName, setNotes } from '../../deck/notes/notes';
import { fitWords, hasClip } from '../../deck/timing/fit-words';
import { countWords, scriptOf } from '../../deck/timing/script';
import { clockText } from '../../deck/time-text';
import type { TimedSlide } from '../../deck/timing/timeline';
import type { Editor } from '../core/editor';
import type { TimingState } from '../timing/timing-state';
import { hasRuleForNotes, hidingFor, seenNotes } from './hiding';

export const slidesText = (count: number): string => counted(count, 'slide');

/** The deck with a slide's notes out of the audience's sight. */
export function withNotesHidden({ stepElements }: Editor, deck: Deck, key: StepKey): Deck {
  const slide = stepElements.elementOf(key);
  const name = slide.querySelector('.notes')?.localName ?? 'div';
  return hideNotes(deck, key, hidingFor(slide, name) === 'hidden' ? 'hidden' : 'style');
}

/** The deck with this text for a slide's notes, which are hidden unless the deck's own styles deal with them. */
export function withNotes(editor: Editor, deck: Deck, key: StepKey, text: string): Deck {
  const slide = editor.stepElements.elementOf(key);
  const present = slide.querySelector('.notes');
  const name = present?.localName ?? notesTagName(deck, stepOf(deck, key));
  const typed = setNotes(deck, key, text, hidingFor(slide, name));
  // Empty notes give no sign of whether their words would show.
  const wouldShow =
    present &&
    (!present.textContent.trim()
      ? getComputedStyle(present).display !== 'none'
      : seenNotes(slide).length > 0);
  return typed !== deck && wouldShow && !hasRuleForNotes(slide, name)
    ? withNotesHidden(editor, typed, key)
    : typed;
}

/** Makes slides last as long as their notes take to say. One that has a clip keeps the time that fits it. */
export function timeFromWords(editor: Editor, state: TimingState, slides: readonly TimedSlide[]): void {
  const { deckStore, notices, settings } = editor;
  const { wordsPerMinute } = settings.values;
  const withWords = slides
    .map((slide) => ({ slide, script: scriptOf(deckStore.deck, state.stepOf(slide)) }))
    .filter(({ script }) => script.some(countWords));
  const timed = withWords.filter(({ slide }) => !hasClip(state.deck, slide));
  const scripts = new Map(timed.map(({ slide, script }) => [slide.stepIndex, script]));
  state.commit('Time from the notes', fitWords(state.deck, state.timeline, scripts, wordsPerMinute));
  const sentences = [
    timed.length > 0 &&
      `Timed ${slidesText(timed.length)}. The talk lasts ${clockText(state.timeline.totalMs)}.`,
    withWords.length > timed.length && `Left ${slidesText(withWords.length - timed.length)} with a clip.`,
    slides.length > withWords.length && `Left ${slidesText(slides.length - withWords.length)} without notes.`,
  ];
  notices.show(sentences.filter(Boolean).join(' '), { id: 'time-from-words' });
}
