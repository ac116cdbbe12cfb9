import { css, html } from 'lit';
import type { Deck } from '../../deck/model/deck';
import { saveText } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import type { DeckFile } from './deck-file';
import { diffRows } from './diff-rows';

const MAX_ROWS = 3000;
const ROW_CLASSES = { ' ': '', '-': 'removed', '+': 'added' };

const STYLES = css`
  pre {
    display: grid;
    grid-template-columns: 7ch 2ch 1fr;
    margin: 0;
    overflow-wrap: anywhere;
    tab-size: 4;
    white-space: pre-wrap;
  }
  pre > :last-child {
    user-select: text;
  }
  .gap {
    margin-top: 8px;
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }
  .removed {
    --wash: #e5484d1f;
  }
  .added {
    --wash: #30a46c24;
  }
  pre,
  mark {
    background: var(--wash);
    color: inherit;
  }
  mark {
    font-weight: 700;
  }
`;

const shownText = (deck: Deck): string => deck.codec.readable(saveText(deck));

/** Shows what saving would change in the file, and saves if the person says so. */
export async function reviewChanges(editor: Editor, file: DeckFile): Promise<void> {
  const rows = diffRows(shownText(file.saved), shownText(editor.deckStore.edits.deck));
  const count = (wanted: string): number => rows.filter(({ sign }) => sign === wanted).length;
  const lines = rows.slice(0, MAX_ROWS).map(({ sign, line, pieces: [before, marked, after] }, index) => {
    const above = rows[index - 1];
    const isGap = sign === ' ' && above?.sign === ' ' && above.line < line - 1;
    // prettier-ignore
    return html`<pre class="${ROW_CLASSES[sign]} ${isGap ? 'gap' : ''}"><span>${line}</span><span>${sign}</span><span>${before}<mark>${marked}</mark>${after}</span></pre>`;
  });
  const summary = [
    rows.length > 0
      ? `${file.name}: lines removed ${count('-')}, added ${count('+')}.`
      : 'Nothing has changed.',
    rows.length > MAX_ROWS ? `The first ${MAX_ROWS} lines are shown.` : '',
    editor.deckStore.hasSource ? '' : 'This compares with the page, since the original file was not given.',
  ];
  const { answer } = await editor.dialogs.ask({
    title: 'Review changes',
    body: html`<p class="muted">${summary.join(' ')}</p>
      <div>${lines}</div>`,
    styles: STYLES,
    isWide: rows.length > 0,
    buttons: rows.length > 0 ? [{ label: file.target ? 'Save' : 'Download', answer: true }] : [],
  });
  if (answer) await editor.actions.run('save');
}
