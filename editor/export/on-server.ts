import { InputError } from '../../deck/input-error';
import type { Deck } from '../../deck/model/deck';
import { saveBytes } from '../../deck/model/save';
import { shared } from '../../player/shared-state';
import { messagesOf } from '../files/answer-lines';
import type { EditServer } from '../files/edit-server';
import { downloadFrom } from '../files/pickers';
import { isVideo } from './formats';
import type { JobMessage } from './messages';
import type { Order } from './order';
import type { Made, Watch } from './progress';

/** Has `impresario edit` make it from the deck as it is now. */
export async function makeOnServer(
  server: EditServer,
  deck: Deck,
  { format, flags }: Order,
  watch: Watch,
): Promise<Made> {
  const [route, fileRoute, noun] = isVideo(format)
    ? ['record', 'video', 'recording']
    : ['export', 'exported', 'export'];
  const query = new URLSearchParams({ format: format.ending });
  for (const [name, value] of Object.entries(flags)) query.set(name, value === true ? '' : value);
  // The page's `play(ms)` calls are still in the source, though the editor may have retimed their slides.
  if (shared.queueMs.length > 0) query.set('queue', JSON.stringify(shared.queueMs));
  const init = { method: 'POST', body: new Blob([saveBytes(deck)]), signal: watch.signal };
  for await (const message of messagesOf<JobMessage>(await server.call(`${route}?${query}`, init))) {
    if (message.kind === 'failed') throw new InputError(`The ${noun} failed: ${message.text}`);
    if (message.kind === 'finished')
      return {
        download: () => downloadFrom(server.url(`${fileRoute}?id=${message.id}`)),
        leftOut: message.leftOut,
      };
    if (message.kind === 'warning') watch.warn(message.text);
    else watch.report(message.done, message.message, message.leftMs);
  }
  throw new InputError(`The ${noun} failed: impresario edit is no longer running`);
}
