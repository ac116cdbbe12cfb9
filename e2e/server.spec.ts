import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, watch } from 'node:fs';
import { createServer } from 'node:net';
import iconv from 'iconv-lite';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { PIXEL_PNG, test } from './support/edit-command';
import { expect } from './support/fixtures';

const DECK = deckHtml(['data-x="0"', 'data-x="1000"']);
const ADDED_TAG = /<script src="[^"]+" data-impresario-deck[^>]*><\/script>/;
const withBody = (markup: string) => DECK.replace('</body>', `${markup}</body>`);

test('serves the bytes of the deck, in its encoding, with one tag added', async ({ site, edit }) => {
  const text = DECK.replace('Slide 1', '日本語').replaceAll('\n', '\r\n');
  for (const [encoding, addBOM] of [
    ['shift_jis', false],
    ['utf-16le', true],
    ['utf-8', true],
  ] as const) {
    const bytes = iconv.encode(text.replace('utf-8', encoding), encoding, { addBOM });
    const server = await edit(site.write(`${encoding}.html`, bytes));
    const { body, headers } = await server.get('');
    expect(body.subarray(0, bytes.length)).toEqual(bytes);
    expect(iconv.decode(body.subarray(bytes.length), encoding).replace(ADDED_TAG, 'TAG')).toBe('TAG');
    expect(headers['content-type']).toMatch(new RegExp(`^text/html(; charset=${encoding})?$`));
    expect((await server.call('source')).body).toEqual(bytes);
  }
});

test('lets in nobody without its host, origin and token', async ({ site, edit }) => {
  site.write('talk.html', DECK);
  const server = await edit('talk.html');
  const { port } = new URL(server.url);
  const changed = DECK.replace('1000', '5');

  for (const Host of [`rebound.example:${port}`, '127.0.0.1', `127.0.0.1.example:${port}`]) {
    expect((await server.get('', { Host })).status).toBe(403);
    expect((await server.save(changed, { Host, Origin: `http://${Host}` })).status).toBe(403);
  }
  for (const Origin of ['https://other.example', 'http://127.0.0.1:1', 'null', undefined]) {
    expect((await server.save(changed, { Origin })).status).toBe(403);
    expect((await server.get('', { Origin })).status).toBe(Origin ? 403 : 200);
  }
  for (const token of [undefined, '', '0'.repeat(32), 'é'.repeat(32)]) {
    expect((await server.save(changed, { 'X-Impresario-Token': token })).status).toBe(403);
  }
  for (const path of ['/', '/talk.html', '/.impresario/source', `/${'0'.repeat(32)}/talk.html`]) {
    const { status, body, headers } = await server.send(path, {
      headers: { Referer: `${server.origin}/talk.html` },
    });
    expect(status).toBe(403);
    expect(body + JSON.stringify(headers)).not.toContain(server.token);
  }
  expect((await server.send(`/${server.token}/talk.html`, { method: 'PUT', body: changed })).status).toBe(
    403,
  );
  expect(site.read('talk.html')).toBe(DECK);

  expect((await server.get('', { Host: `localhost:${port}` })).status).toBe(200);
  expect((await server.save(changed)).status).toBe(200);
  expect(site.read('talk.html')).toBe(changed);
});

test('listens on one loopback address only', async ({ site, edit }) => {
  test.skip(process.platform !== 'linux', 'needs a second loopback address');
  const server = await edit(site.write('talk.html', DECK));
  // This would clash with a server that listened on every address.
  const neighbour = createServer().listen(Number(new URL(server.url).port), '127.0.0.2');
  await once(neighbour, 'listening');
  neighbour.close();
});

test('gives out its folder and what the deck uses, and nothing else', async ({ site, edit }) => {
  const secrets = ['secret.js', 'lib/unused.js', 'lib/keys.json', 'lib/.hidden/a.js', 'talks/other/x.png'];
  for (const name of [...secrets, 'talks/one/.env', 'talks/one/.git/config']) site.write(name, 'SECRET');
  site.write('lib/theme.css', '@import "deep/more.css";');
  site.write('lib/deep/more.css', 'a { background: url(../../pixel.png) }');
  site.write('pixel.png', PIXEL_PNG);
  site.write('talks/one/50% #1 ü.txt', 'mine');
  const references = `<link rel="stylesheet" href="../../lib/theme.css"><a href="../../secret.js">x</a>
    <img src="../../lib/keys.json"><script src="../../lib/.hidden/a.js"></script><img src="disguised.png">`;
  site.write('talks/one/talk.html', withBody(references).replace('"impress.js"', '"../../impress.js"'));
  symlinkSync(site.path('secret.js'), site.path('talks/one/link.js'));
  symlinkSync(site.path('lib'), site.path('talks/one/linked'));
  symlinkSync('.env', site.path('talks/one/env.txt'));
  symlinkSync(site.path('lib/keys.json'), site.path('talks/one/disguised.png'));
  const server = await edit('talks/one/talk.html');

  for (const address of [
    '../../impress.js',
    '../../lib/deep/more.css',
    '../../pixel.png',
    '50%25 %231 ü.txt',
  ]) {
    expect((await server.get(address)).status, address).toBe(200);
  }
  const climbs = [
    '../../',
    '..%2f..%2f',
    '%2e%2e/%2e%2e/',
    '..\\..\\',
    '..%5c..%5c',
    '%252e%252e/%252e%252e/',
  ];
  const paths = [
    ...secrets.flatMap((name) => [name, `../${name}`, `/${site.path(name)}`]),
    ...secrets.flatMap((name) => climbs.map((climb) => `talks/one/${climb}${name}`)),
    ...[
      '.env',
      '%2eenv',
      '.git/config',
      'env.txt',
      'link.js',
      'linked/unused.js',
      'disguised.png',
      '%00',
      '%',
      '',
    ].map((name) => `talks/one/${name}`),
  ];
  for (const path of paths) {
    const { status, body } = await server.send(`/${server.token}/${path}`);
    expect(`${status} ${body}`, path).toMatch(/^(404 Not found\.|403 .+ is withheld, since .+)$/);
  }
});

test('follows the references of a save, and keeps its token from a base address', async ({ site, edit }) => {
  site.write('new.png', PIXEL_PNG);
  const server = await edit(site.write('talk/talk.html', withBody('<script src="../impress.js"></script>')));
  expect((await server.get('../new.png')).status).toBe(403);
  await server.save(withBody('<img src="../new.png">'));
  expect((await server.get('../new.png')).status).toBe(200);
  expect(String((await server.get('')).body)).toContain(`<script src="${server.origin}/${server.token}/`);
});

test('serves ranges, so that media can seek', async ({ site, edit }) => {
  site.write('clip.mp4', '0123456789');
  const server = await edit(site.write('talk.html', DECK));
  for (const [range, body, told] of [
    ['2-4', '234', '2-4'],
    ['7-', '789', '7-9'],
    ['-2', '89', '8-9'],
    ['0-0', '0', '0-0'],
  ]) {
    const answer = await server.get('clip.mp4', { Range: `bytes=${range}` });
    expect([answer.status, String(answer.body)]).toEqual([206, body]);
    expect(answer.headers).toMatchObject({
      'content-range': `bytes ${told}/10`,
      'content-type': 'video/mp4',
    });
  }
  expect((await server.get('clip.mp4', { Range: 'bytes=50-' })).status).toBe(416);
});

test('takes only images of a stated size, beside the deck, and never over a file', async ({ site, edit }) => {
  site.write('talk/photo.png', 'mine');
  const server = await edit(site.write('talk/talk.html', DECK));
  const upload = async (name: string, body: string | Buffer = PIXEL_PNG, headers = {}) => {
    const answer = await server.call(`images?name=${encodeURIComponent(name)}`, {
      method: 'POST',
      body,
      headers,
    });
    return answer.status === 200 ? JSON.parse(String(answer.body)).name : answer.status;
  };
  expect((await Promise.all([upload('photo.png'), upload('photo.png')])).sort()).toEqual([
    'photo-2.png',
    'photo-3.png',
  ]);
  expect(await upload('../../up.png')).toBe('up.png');
  expect(await upload('.htaccess')).toBe('image.png');
  expect(await upload('talk.html')).toBe('talk.png');
  expect(await upload('写真 "1"\r\n.PNG')).toBe('写真 -1---.PNG');
  expect(await upload('page.png', '<html><svg></svg></html>')).toBe(415);
  const huge = Buffer.concat([PIXEL_PNG, Buffer.alloc(25 * 2 ** 20)]);
  expect(await upload('huge.png', huge, { Connection: 'keep-alive' })).toBe(413);
  expect(await upload('huge.png', huge, { Connection: 'keep-alive', 'Transfer-Encoding': 'chunked' })).toBe(
    413,
  );
  expect(site.read('talk/photo.png')).toBe('mine');
  expect(readFileSync(site.path('talk/up.png'))).toEqual(PIXEL_PNG);
  expect(readdirSync(site.path('talk'))).toHaveLength(8);
});

test('a save keeps the mode and the symlink', async ({ site, edit }) => {
  chmodSync(site.write('store/real.html', DECK), 0o640);
  symlinkSync('store/real.html', site.path('talk.html'));
  const server = await edit('talk.html');
  expect((await server.save(`${DECK} `)).status).toBe(200);
  expect(lstatSync(site.path('talk.html')).isSymbolicLink()).toBe(true);
  expect(statSync(site.path('store/real.html')).mode & 0o777).toBe(0o640);
  expect(site.read('store/real.html')).toBe(`${DECK} `);
  expect(readdirSync(site.path('store'))).toEqual(['real.html']);
});

test('a full disk leaves the original whole', async ({ site, edit }) => {
  test.skip(process.platform === 'win32', 'needs ulimit');
  const server = await edit(site.write('talk/talk.html', DECK), { maxFileBlocks: 16 });
  const { status, body } = await server.save(DECK + ' '.repeat(100_000));
  expect([status, String(body)]).toEqual([422, expect.stringContaining('too large for this disk')]);
  expect(site.read('talk/talk.html')).toBe(DECK);
  expect(readdirSync(site.path('talk'))).toEqual(['talk.html']);
});

test('of saves at once from one version, one wins and the others are refused', async ({ site, edit }) => {
  const server = await edit(site.write('talk.html', DECK));
  const seen = { 'If-Match': await server.version() };
  const texts = [1, 2, 3, 4, 5].map((count) => DECK + ' '.repeat(count));
  const statuses = (await Promise.all(texts.map((text) => server.save(text, seen)))).map(
    ({ status }) => status,
  );
  expect(statuses.toSorted()).toEqual([200, 412, 412, 412, 412]);
  expect((await server.save(DECK, { 'If-Match': undefined })).status).toBe(428);
  expect(site.read('talk.html')).toBe(texts[statuses.indexOf(200)]);
});

test('a kill in the middle of a save leaves a whole deck, and the next save tidies up', async ({
  site,
  edit,
}) => {
  const large = `${DECK}<!--${'x'.repeat(60 * 2 ** 20)}-->`;
  let wasCaughtHalfway = false;
  for (let attempt = 0; attempt < 10 && !wasCaughtHalfway; attempt++) {
    const server = await edit(site.write('talk/talk.html', DECK));
    const watcher = watch(site.path('talk'));
    const saving = server.save(large).catch(() => {});
    await once(watcher, 'change');
    await server.stop('SIGKILL');
    watcher.close();
    await saving;
    wasCaughtHalfway = readdirSync(site.path('talk')).length > 1;
    expect(site.read('talk/talk.html') === (wasCaughtHalfway ? DECK : large)).toBe(true);
  }
  expect(wasCaughtHalfway).toBe(true);
  await (await edit('talk/talk.html')).save(`${DECK} `);
  expect(readdirSync(site.path('talk'))).toEqual(['talk.html']);
});

test('comes back on the same port, stops cleanly, and explains a wrong call', async ({ site, edit }) => {
  const deck = site.write('talk.html', DECK);
  const first = await edit(deck, { args: [] });
  expect(await first.stop('SIGINT')).toBe(0);
  const second = await edit(deck, { args: [] });
  expect(second.origin).toBe(first.origin);
  expect(second.token).not.toBe(first.token);

  const { port } = new URL(second.url);
  for (const [args, cause] of [
    [[deck, '--port', port], `port ${port} is in use`],
    [[deck, '--port', '70000'], 'from 0 to 65535'],
    [[site.path('absent.html')], 'no such file'],
    [[site.write('picture.png', PIXEL_PNG)], 'binary file'],
  ] as const) {
    const { status, stdout, stderr } = await impresario(['edit', '--no-open', ...args]);
    expect([status, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(cause)]]);
  }
});
