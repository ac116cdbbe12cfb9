import { existsSync } from 'node:fs';
import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { synthesize } from './support/ffmpeg-builds';
import { expect } from './support/fixtures';

test('the editor has the notes spoken as edited, by the engine that `edit` was given and no other', async ({
  site,
  edit,
}) => {
  const deck = (notes: string) =>
    deckHtml(`<div class="step"></div><div id="b" class="step"><p class="notes">${notes}</p></div>`);
  const [log, sound] = [site.path('log'), synthesize(site.path('beep.wav'), 'sine=d=1')].map((path) =>
    JSON.stringify(path),
  );
  const engine = site.write(
    'engine.cjs',
    `const fs = require('fs'); fs.appendFileSync(${log}, fs.readFileSync(0)); fs.copyFileSync(${sound}, process.argv[2]);`,
  );
  site.write('talk.html', deck('Saved.'));
  const command = await edit('talk.html', {
    args: ['--port', '0', '--speak', `"${process.execPath}" "${engine}" {out}`],
  });
  const ask = (query: string, headers = {}) =>
    command.call(`narrate?${query}`, { method: 'POST', body: deck('Edited.'), headers });

  expect((await ask('voice=..%2Fother')).status).toBe(400);
  expect((await ask('', { 'X-Impresario-Token': undefined })).status).toBe(403);
  expect((await ask('steps=0')).body.toString()).toContain('"edits":[]');
  expect(existsSync(site.path('log'))).toBe(false);

  const lines = (await ask('speak=absent-engine+{out}')).body
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines[0]).toEqual({ kind: 'progress', done: 0, message: 'speaking b' });
  const step = { 'data-duration': '1500', 'data-narration': expect.stringMatching(/^voice\/b-/) };
  expect(lines.at(-1)).toMatchObject({ kind: 'finished', edits: [[1, { step }]] });
  expect(existsSync(site.path(lines.at(-1).edits[0][1].step['data-narration']))).toBe(true);
  expect([site.read('log'), site.read('talk.html')]).toEqual(['Edited.\n', deck('Saved.')]);
});
