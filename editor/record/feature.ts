import { html, render } from 'lit';
import { InputError } from '../../deck/input-error';
import { saveBytes } from '../../deck/model/save';
import { clockText } from '../../deck/timing/time-text';
import type { Editor } from '../core/editor';
import { type EditServer, editServer } from '../files/edit-server';
import { downloadFrom } from '../files/pickers';
import { askOrder, type Order } from './form';
import type { RecordMessage } from './messages';

async function* messagesOf(response: Response): AsyncGenerator<RecordMessage> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  // A connection that breaks is one that ends early.
  const read = (): Promise<string | undefined> =>
    reader.read().then(
      ({ value }) => value,
      () => undefined,
    );
  let rest = '';
  for (let text; (text = await read()) !== undefined;) {
    const lines = (rest + text).split('\n');
    rest = lines.pop()!;
    for (const line of lines) yield JSON.parse(line);
  }
}

/** Records behind a dialog that shows how far it is, and that cancels when closed. */
async function record(editor: Editor, server: EditServer, { query, narration }: Order): Promise<void> {
  const deck = saveBytes(editor.deckStore.deck);
  query.set('deckBytes', String(deck.length));
  const body = document.createElement('div');
  const warnings: string[] = [];
  const show = (words: string, done = 0): unknown =>
    render(
      html`<progress aria-label="Recorded" value=${done} style="width:100%"></progress>
        <p class="muted">${words}</p>
        ${warnings.map((warning) => html`<p class="warn">${warning}</p>`)}`,
      body,
    );
  show('Loading the deck…');
  const stopper = new AbortController();
  const { signal } = stopper;
  const buttons = [{ label: 'Cancel', answer: false }];
  void editor.dialogs.ask({ title: 'Recording', body, buttons, signal }).then(() => stopper.abort());

  try {
    const upload = new Blob([deck, narration ?? '']);
    for await (const message of messagesOf(
      await server.call(`record?${query}`, { method: 'POST', body: upload, signal }),
    )) {
      if (message.kind === 'failed') throw new InputError(`The recording failed: ${message.text}`);
      if (message.kind === 'finished') return deliver(editor, server.url(`video?id=${message.id}`), warnings);
      if (message.kind === 'warning') warnings.push(message.text);
      else {
        const left = message.leftMs === undefined ? '' : `, ${clockText(message.leftMs)} left`;
        show(`Frame ${message.frame + 1} of ${message.frames}${left}`, message.done);
      }
    }
    throw new InputError('The recording failed: impresario edit is no longer running');
  } catch (error) {
    if (!signal.aborted) throw error;
    editor.notices.show('The recording was cancelled.');
  } finally {
    stopper.abort();
  }
}

function deliver({ notices }: Editor, href: string, warnings: string[]): void {
  const download = (): void => downloadFrom(href);
  download();
  if (warnings.length > 0)
    notices.show(warnings.join('; '), { id: 'video-warnings', kind: 'warning', stays: true });
  notices.show('The video is in your downloads.', { buttons: [{ label: 'Download again', run: download }] });
}

/** Adds Record, which needs `impresario edit` to run the browser and ffmpeg. */
export function install(editor: Editor): void {
  const server = editServer;
  if (!server) return;
  editor.actions.add({
    id: 'record',
    label: 'Record',
    menu: 'Timing',
    order: 400,
    icon: 'record',
    toolbar: 'end',
    async run() {
      await editor.deckStore.sourceSought;
      const order = await askOrder(editor);
      if (order) await record(editor, server, order);
    },
  });
}
