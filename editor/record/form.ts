import { css, html, nothing, type TemplateResult } from 'lit';
import { clockText } from '../../deck/timing/time-text';
import type { Editor } from '../core/editor';
import { timingStateOf } from '../timing/timing-state';

/** What to ask of the `record` route. */
export interface Order {
  query: URLSearchParams;
  narration?: File;
}

/** The first of each is the default. */
const CHOICES = {
  format: { mp4: 'MP4', webm: 'WebM', gif: 'GIF (no sound)' },
  size: Object.fromEntries(
    ['1920x1080', '3840x2160', '1280x720', '640x360', '1440x1080', '1080x1080', '1080x1920'].map((size) => [
      size,
      size.replace('x', ' × '),
    ]),
  ),
  fps: Object.fromEntries(['30', '60', '50', '25', '24', '15'].map((fps) => [`${fps}/1`, fps])),
};
const LABELS = { format: 'Format', size: 'Size', fps: 'Frames a second' };

const styles = css`
  .choices label {
    display: grid;
    gap: 4px;
  }
`;

let lastFields = new FormData();

function choice(name: keyof typeof CHOICES): TemplateResult {
  return html`<label class="grow">
    <span class="muted">${LABELS[name]}</span>
    <select name=${name}>
      ${Object.entries(CHOICES[name]).map(
        ([value, label]) =>
          html`<option value=${value} ?selected=${value === lastFields.get(name)}>${label}</option>`,
      )}
    </select>
  </label>`;
}

function checkbox(name: string, label: string, isChecked: boolean): TemplateResult {
  return html`<label class="row"
    ><input type="checkbox" name=${name} ?checked=${isChecked} />${label}</label
  >`;
}

/** Asks how to record. Gives nothing if the person thinks better of it. */
export async function askOrder(editor: Editor): Promise<Order | undefined> {
  const { timeline, narration } = timingStateOf(editor);
  const { steps } = editor.deckStore.deck;
  const chosen = timeline.slides.filter(({ stepIndex }) => editor.selection.has(steps[stepIndex]!.key));
  const [first, last] = [chosen[0], chosen.at(-1)];
  const range = first === last ? `slide ${first?.id}` : `slides ${first?.id} to ${last?.id}`;
  const { answer, fields } = await editor.dialogs.ask({
    title: 'Record a video',
    styles,
    body: html`<p class="muted">
        Films the talk (${clockText(timeline.totalMs)}) as it is now, saved or not.
      </p>
      <div class="row choices">${choice('format')}${choice('size')}${choice('fps')}</div>
      ${narration ? checkbox('narration', `Add the narration, ${narration.file.name}`, true) : nothing}
      ${first ? checkbox('range', `Only ${range}`, false) : nothing}
      ${checkbox('offline', 'Load nothing from the internet', lastFields.has('offline'))}`,
    buttons: [
      { label: 'Cancel', answer: false },
      { label: 'Record', answer: true },
    ],
  });
  if (!answer) return undefined;
  lastFields = fields;
  const query = new URLSearchParams([...fields] as string[][]);
  if (fields.has('range')) {
    query.set('from', first!.id);
    query.set('to', last!.id);
  }
  const hasSound = fields.has('narration') && fields.get('format') !== 'gif';
  return { query, narration: hasSound ? narration?.file : undefined };
}
