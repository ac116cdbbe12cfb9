import { css, html } from 'lit';
import type { Editor } from '../core/editor';
import { copyText } from '../files/clipboard';
import { editServer } from '../files/edit-server';
import { timingStateOf } from '../timing/timing-state';
import { askOrder, type Choice } from './form';
import { type Format, FORMATS, isPacked, isVideo } from './formats';
import { makeFromNotes, makePacked } from './in-page';
import { makeOnServer } from './on-server';
import { type Order, outputName } from './order';
import { type Made, type Watch, withProgress } from './progress';

/** More warnings than this do not fit in a notice. */
const MAX_IN_NOTICE = 2;

const styles = css`
  .remarks {
    margin: 0;
    padding-left: 16px;
    overflow-wrap: anywhere;
    user-select: text;
    -webkit-user-select: text;
  }
`;

function make(
  editor: Editor,
  order: Order,
  warnings: string[],
): Promise<Made | 'cancelled' | undefined> | Made {
  const { deck } = editor.deckStore;
  const server = editServer;
  const watched = (
    work: (watch: Watch) => Promise<Made | undefined>,
  ): Promise<Made | 'cancelled' | undefined> =>
    withProgress(editor.dialogs, isVideo(order.format) ? 'Recording' : 'Exporting', warnings, work);
  if (isPacked(order.format) && (!server || server.reloadsModule))
    return watched((watch) => makePacked(editor, order, watch));
  if (server) return watched((watch) => makeOnServer(server, deck, order, watch));
  return makeFromNotes(deck, timingStateOf(editor).timeline, order, (warning) => warnings.push(warning));
}

function deliver(
  { notices, dialogs, deckStore }: Editor,
  format: Format,
  made: Made,
  warnings: string[],
): void {
  const { download, leftOut = [] } = made;
  const noun = isVideo(format) ? 'video' : 'export';
  download();
  if (leftOut.length > 0 || warnings.length > MAX_IN_NOTICE) {
    const lists = [
      ...leftOut,
      ...(warnings.length > 0 ? [{ heading: 'Warnings', addresses: warnings }] : []),
    ];
    const name = outputName(deckStore.deck.name, format);
    const title = leftOut.length > 0 ? `What ${name} does not hold` : `About ${name}`;
    const body = html`${lists.map(
      ({ heading, addresses }) =>
        html`<h3>${heading}</h3>
          <ul class="remarks">
            ${addresses.map((each) => html`<li>${each}</li>`)}
          </ul>`,
    )}`;
    void dialogs.ask({
      title,
      body,
      styles,
      isWide: true,
      buttons: [{ label: 'Done', answer: true }],
    });
  } else if (warnings.length > 0)
    notices.show(warnings.join('; '), { id: 'export-warnings', kind: 'warning', stays: true });
  notices.show(`The ${noun} is in your downloads.`, {
    buttons: [{ label: 'Download again', run: download }],
  });
}

/** Makes what `choose` gives, once the source is there. */
async function exportChosen(editor: Editor, choose: () => Promise<Choice | undefined>): Promise<void> {
  const { notices } = editor;
  await editor.deckStore.sourceSought;
  const { order, command } = (await choose()) ?? {};
  if (!order) return;
  if (command) return copyText(command).then(() => void notices.show('Copied the command.'));
  notices.dismiss('export-warnings');
  const warnings: string[] = [];
  const made = await make(editor, order, warnings);
  if (made === 'cancelled')
    notices.show(`The ${isVideo(order.format) ? 'recording' : 'export'} was cancelled.`);
  else if (made) deliver(editor, order.format, made, warnings);
}

/** Adds Export, and under `impresario edit` also Record, which is the same dialog with only the videos. */
export function install(editor: Editor): void {
  const zip = FORMATS.find(({ ending }) => ending === 'zip')!;
  editor.actions.add(
    {
      ...{
        id: 'export',
        label: 'Export…',
        menu: 'File',
        order: 200,
        icon: 'download',
        keys: ['Mod+Shift+E'],
      },
      worksInFields: true,
      run: () => exportChosen(editor, () => askOrder(editor, 'Export', FORMATS)),
    },
    {
      ...{ id: 'export-zip', label: 'Export a zip with its files', menu: 'File', order: 220 },
      run: () => exportChosen(editor, async () => ({ order: { format: zip, flags: {} } })),
    },
    {
      ...{ id: 'record', label: 'Record', menu: 'Timing', order: 400, icon: 'record', toolbar: 'end' },
      isOffered: () => Boolean(editServer),
      run: () => exportChosen(editor, () => askOrder(editor, 'Record a video', FORMATS.filter(isVideo))),
    },
  );
}
