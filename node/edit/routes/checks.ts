import { checksFileName, MAX_CHECKS_MB, readChecks } from '../../../deck/checks/checks-file';
import { readChecksBytes, writeChecksBytes } from '../../../host/files/checks-on-disk';
import { versionOf } from '../../../host/server/live-deck';
import { readBody, Refusal, type Route } from '../../../host/server/route';

/** Writes take turns, so that two of them cannot both replace the same version. */
let lastWrite: Promise<unknown> = Promise.resolve();

export const routes: Route[] = [
  {
    method: 'GET',
    name: 'checks',
    async handle({ response, location }) {
      const bytes = await readChecksBytes(location);
      response
        .writeHead(bytes ? 200 : 204, {
          'Content-Type': 'application/octet-stream',
          ETag: `"${versionOf(bytes)}"`,
        })
        .end(bytes);
    },
  },
  {
    method: 'PUT',
    name: 'checks',
    async handle({ request, location }) {
      const name = checksFileName(location.name);
      const bytes = await readBody(request, MAX_CHECKS_MB);
      readChecks(name, bytes);
      const write = lastWrite.then(async () => {
        if (request.headers['if-match'] !== `"${versionOf(await readChecksBytes(location))}"`) {
          throw new Refusal(412, `${name} has just changed on disk: try again`);
        }
        await writeChecksBytes(location, bytes);
      });
      lastWrite = write.catch(() => {});
      await write;
    },
  },
];
