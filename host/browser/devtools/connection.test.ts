import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Connection } from './connection';

function connect() {
  const [toBrowser, fromBrowser] = [new PassThrough(), new PassThrough()];
  const say = (message: object) => fromBrowser.write(`${JSON.stringify(message)}\0`);
  return { connection: new Connection(toBrowser, fromBrowser), fromBrowser, say };
}

test('gives each session its own answers, however the pipe cuts them', async () => {
  const texts = fc.array(fc.string({ unit: 'grapheme' }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(texts, fc.integer({ min: 1, max: 200 }), async (values, chunkBytes) => {
      const { connection, fromBrowser } = connect();
      const calls = values.map((_, at) => connection.session(`s${at % 2}`).send('Page.getFrameTree'));
      const answers = values.map((result, at) => ({ id: (at >> 1) + 1, sessionId: `s${at % 2}`, result }));
      const bytes = Buffer.from(
        answers
          .map((answer) => `${JSON.stringify(answer)}\0`)
          .reverse()
          .join(''),
      );
      for (let at = 0; at < bytes.length; at += chunkBytes)
        fromBrowser.write(bytes.subarray(at, at + chunkBytes));
      expect(await Promise.all(calls)).toEqual(values);
    }),
    { seed: 16 },
  );
});

test('fails the calls of a page that has crashed or closed, and all when the browser has', async () => {
  const { connection, fromBrowser, say } = connect();
  const failure = (name: string) =>
    connection
      .session(name)
      .send('Page.enable')
      .catch(({ message }) => message);
  const failures = ['refused', 'crashed', 'closed', 'other'].map(failure);
  say({ id: 1, sessionId: 'refused', error: { message: 'no such method' } });
  say({ method: 'Inspector.targetCrashed', sessionId: 'crashed' });
  say({ method: 'Target.detachedFromTarget', params: { sessionId: 'closed' } });
  fromBrowser.end();
  expect(await Promise.all(failures)).toEqual([
    'no such method',
    'the page crashed',
    'the page has closed',
    'the browser has closed',
  ]);
  expect([await failure('crashed'), await failure('new')]).toEqual([
    'the page crashed',
    'the browser has closed',
  ]);
});
