import { css, html, nothing } from 'lit';
import { InputError } from '../../deck/input-error';
import { type Deck, indexOfKey, type Step } from '../../deck/model/deck';
import { saveBytes } from '../../deck/model/save';
import { type NarrateMessage, timingEditsOf } from '../../deck/timing/narrate-messages';
import type { StepTiming } from '../../deck/timing/retime';
import { notesText } from '../../deck/timing/script';
import type { Editor } from '../core/editor';
import { type Watch, withProgress } from '../export/progress';
import { messagesOf } from '../files/answer-lines';
import type { EditServer } from '../files/edit-server';
import type { TimingState } from '../timing/timing-state';

/** The answer of the `voices` route. */
interface Voices {
  readonly engine: string | null;
  readonly voices: readonly { readonly name: string; readonly lang: string }[];
}

const STYLES = css`
  .choices label {
    display: grid;
    gap: 4px;
  }
  .choices input {
    width: 110px;
  }
`;

let lastFields = new FormData();

/** The steps as the server will count them, which knows only the file. */
const writtenSteps = ({ deckStore }: Editor): Step[] =>
  deckStore.deck.steps.filter(({ tag }) => tag).sort((one, other) => one.tag!.order - other.tag!.order);

/** Asks how to speak, and gives the route's query. Nothing if the person thinks better of it. */
async function askHow(editor: Editor, { engine, voices }: Voices): Promise<URLSearchParams | undefined> {
  const chosen = writtenSteps(editor).flatMap(({ key }, index) => (editor.selection.has(key) ? [index] : []));
  const language = (tag: string): string => tag.toLowerCase().split(/[-_]/)[0]!;
  const isOwn = ({ lang }: Voices['voices'][number]): number =>
    Number(language(lang) === language(document.documentElement.lang || 'en'));
  const options = voices
    .toSorted((one, other) => isOwn(other) - isOwn(one))
    .map(
      ({ name, lang }) =>
        html`<option value=${name} ?selected=${name === lastFields.get('voice')}>${name} (${lang})</option>`,
    );
  const { answer, fields } = await editor.dialogs.ask({
    title: 'Speak the notes',
    styles: STYLES,
    body: html`<p class="muted">
        ${engine} reads each slide’s notes into a clip beside the deck, and the slide is timed to it. Notes
        that have not changed are not read again.
      </p>
      <div class="row choices" ?hidden=${voices.length === 0}>
        <label class="grow"
          ><span class="muted">Voice</span
          ><select name="voice">
            <option value="">By the deck’s language</option>
            ${options}
          </select></label
        >
        <label
          ><span class="muted">Words a minute</span
          ><input
            name="rate"
            type="number"
            min="80"
            max="450"
            placeholder="Usual"
            .value=${String(lastFields.get('rate') ?? '')}
        /></label>
      </div>
      ${chosen.length ? html`<label class="row"><input type="checkbox" name="steps" value=${chosen.join()} />Only the selected ${chosen.length === 1 ? 'slide' : 'slides'}</label>` : nothing}
      <label class="row"><input type="checkbox" name="replace" />Also in place of recorded clips</label>`,
    buttons: [
      { label: 'Cancel', answer: false },
      { label: 'Speak', answer: true },
    ],
  });
  if (!answer) return undefined;
  lastFields = fields;
  return new URLSearchParams([...fields] as string[][]);
}

async function requestSpeech(
  server: EditServer,
  deck: Deck,
  query: URLSearchParams,
  watch: Watch,
): Promise<NarrateMessage & { kind: 'finished' }> {
  const init = { method: 'POST', body: saveBytes(deck), signal: watch.signal };
  for await (const message of messagesOf<NarrateMessage>(await server.call(`narrate?${query}`, init))) {
    if (message.kind === 'finished') return message;
    if (message.kind === 'progress') watch.report(message.done, message.message);
    else if (message.kind === 'warning') watch.warn(message.text);
    else throw new InputError(`The notes were not spoken: ${message.text}`);
  }
  throw new InputError('The notes were not spoken: impresario edit is no longer running');
}

async function speak(
  editor: Editor,
  state: TimingState,
  server: EditServer,
  query: URLSearchParams,
): Promise<void> {
  const { deckStore, dialogs, notices, panels } = editor;
  const steps = writtenSteps(editor);
  const warnings: string[] = [];
  const spoken = await withProgress(dialogs, 'Speaking the notes', warnings, (watch) =>
    requestSpeech(server, deckStore.deck, query, watch),
  );
  if (spoken === 'cancelled') return void notices.show('Speaking was cancelled. The deck is as it was.');
  const edits = new Map<number, StepTiming>();
  for (const [index, timing] of timingEditsOf(spoken.edits))
    edits.set(indexOfKey(deckStore.deck, steps[index]?.key ?? -1), timing);
  edits.delete(-1);
  state.commit('Speak the notes', edits);
  panels.show('timeline');
  notices.show(
    [spoken.summary, ...warnings].join('; '),
    warnings.length ? { kind: 'warning', stays: true } : {},
  );
}

/** Has `impresario edit` speak the notes into clips, and gives them to their slides as one undo step. */
export async function speakNotes(editor: Editor, state: TimingState, server: EditServer): Promise<void> {
  const { deckStore } = editor;
  await deckStore.sourceSought;
  if (!deckStore.deck.steps.some((step) => notesText(deckStore.deck, step)))
    throw new InputError('No slide has notes yet. Write them in the Notes panel.');
  const voices: Voices = await (await server.call('voices')).json();
  if (!voices.engine)
    throw new InputError(
      'This machine has no voice. Install espeak-ng, or start “impresario edit” with --speak.',
    );
  const query = await askHow(editor, voices);
  if (query) await speak(editor, state, server, query);
}
