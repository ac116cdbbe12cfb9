import { MAX_DECK_BYTES } from '../../../deck/model/open';
import { versionOf } from '../../../host/server/live-deck';
import { readBody, Refusal, type Route } from '../../../host/server/route';

const MAX_DECK_MB = MAX_DECK_BYTES / 2 ** 20;

export const routes: Route[] = [
  {
    method: 'GET',
    name: 'source',
    async handle({ response, live, location }) {
      const bytes = await live.read();
      if (!bytes) throw new Refusal(404, `${location.label} is gone`);
      response
        .writeHead(200, { 'Content-Type': 'application/octet-stream', ETag: `"${versionOf(bytes)}"` })
        .end(bytes);
    },
  },
  {
    method: 'PUT',
    name: 'source',
    async handle({ request, live }) {
      const seenVersion = request.headers['if-match']?.replaceAll('"', '');
      if (seenVersion === undefined) throw new Refusal(428, 'a save must name the version that it replaces');
      const bytes = await readBody(request, MAX_DECK_MB);
      if (bytes.length === 0) throw new Refusal(400, 'the deck to save is empty');
      return { version: await live.save(bytes, seenVersion) };
    },
  },
  {
    method: 'GET',
    name: 'changes',
    handle({ response, live, signal }) {
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('retry: 1000\n\n');
      live.listen((state) => response.write(`data: ${JSON.stringify(state)}\n\n`), signal);
    },
  },
];
