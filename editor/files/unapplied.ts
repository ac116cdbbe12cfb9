/** Texts that the deck cannot take yet: what they are called, how they are shown, and their place in a draft. */
import { css, html } from 'lit';
import type { Draft } from '../../deck/changes/draft';
import { findSteps, markOf } from '../../deck/changes/marks';
import { type Deck, indexOfKey, stepOf, stepTitle } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import type { UnappliedText } from '../state/unapplied-texts';
import { copyText } from './clipboard';

const NOUNS = { html: 'the HTML', notes: 'the notes', words: 'some words' };
const STYLES = css`
  textarea:not([type]) {
    height: 200px;
    padding: 8px;
  }
`;

/** Such as `the HTML typed for “Intro”`. */
export function nameOfText(deck: Deck, { kind, key }: UnappliedText): string {
  const step = key === undefined ? undefined : stepOf(deck, key);
  const gone = kind === 'words' ? 'a place that is gone' : 'a slide that is gone';
  return `${NOUNS[kind]} typed for ${step ? `“${stepTitle(deck, step) || step.id}”` : gone}`;
}

export function textsForDraft(deck: Deck, texts: readonly UnappliedText[]): Draft['unapplied'] {
  if (texts.length === 0) return undefined;
  return {
    marks: deck.steps.map((step) => markOf(deck, step)),
    texts: texts.map(({ key, ...text }) => ({
      ...text,
      step: key === undefined ? -1 : indexOfKey(deck, key),
    })),
  };
}

/** Takes a draft's texts back in. Call it once the draft's changes are in the deck. */
export function restoreTexts({ deckStore }: Editor, { marks, texts }: NonNullable<Draft['unapplied']>): void {
  const found = findSteps(marks, deckStore.deck);
  for (const { step, ...text } of texts) {
    const key = found[step]?.key;
    // A box holds one text. Where something else has been typed into it since, this one is kept beside it.
    const isTaken = key !== undefined && deckStore.edits.texts.find(text.kind, key);
    deckStore.edits.texts.add({ ...text, key, kind: isTaken ? 'words' : text.kind });
  }
}

/** Goes to the first such text: in its box where it has one, and otherwise in a dialog from which to copy it. */
export async function showUnapplied({ actions, deckStore, dialogs, mode, selection }: Editor): Promise<void> {
  const { deck, edits } = deckStore;
  const [text] = edits.texts.list(deck);
  if (!text) return;
  mode.open();
  if (text.key !== undefined) selection.set([text.key]);
  if (text.key !== undefined && text.kind !== 'words') return actions.run(`edit-${text.kind}`);
  const { answer } = await dialogs.ask({
    title: 'Not applied',
    body: html`<p>The deck could not take ${nameOfText(deck, text)}.</p>
      <p class="muted">${text.reason}</p>
      <textarea readonly aria-label="What was typed" .value=${text.text}></textarea>`,
    styles: STYLES,
    buttons: [
      { label: 'Discard', answer: 'discard' },
      { label: 'Copy', answer: 'copy' },
    ],
  });
  if (answer === 'copy') await copyText(text.text);
  if (answer === 'discard') edits.texts.remove(text);
}
