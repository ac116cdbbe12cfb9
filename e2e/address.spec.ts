import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';

const servers: Server[] = [];

async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return { server, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test.afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

test('an address is checked, exported and recorded, and with --offline no other origin is reached', async ({
  site,
}) => {
  const other = await serve((_request, response) => response.end());
  let connectionCount = 0;
  other.server.on('connection', () => connectionCount++);
  const reaching = `fetch('/away'); new Image().src = '${other.origin}/a.png'; new WebSocket('${other.origin.replace('http', 'ws')}');`;
  const steps = '<div class="step" id="a">A</div><div class="step" id="a" data-x="2000">B</div>';
  const html = deckHtml(steps, {
    after: reaching,
    rootAttributes: 'data-duration="300" data-transition-duration="0"',
  });
  const { origin } = await serve(({ url }, response) => {
    if (url === '/away') response.writeHead(302, { Location: `${other.origin}/there` }).end();
    else if (url === '/talk') response.writeHead(301, { Location: '/talk/' }).end();
    else if (url === '/talk/') response.writeHead(200, { 'Content-Type': 'text/html' }).end(html);
    else if (url === '/talk/impress.js') response.end(site.read('impress.js'));
    else response.writeHead(404).end();
  });
  const run = (...args: string[]) =>
    impresario([args[0]!, `${origin}/talk#/b`, ...args.slice(1)], { cwd: site.folder });

  const checked = await run('check', '--offline', '--format', 'json');
  expect(JSON.parse(checked.stdout)).toMatchObject([{ rule: 'duplicate-id', deck: `${origin}/talk` }]);
  expect((await run('export', '-o', 'a.pdf', '--size', '320x180', '--offline')).status).toBe(0);
  const recorded = await run('record', '-o', 'a.mp4', '--size', '320x180', '--fps', '10', '--offline');
  expect([recorded.status, existsSync(site.path('a.pdf')), existsSync(site.path('a.mp4'))]).toEqual([
    0,
    true,
    true,
  ]);
  expect(connectionCount).toBe(0);

  await run('check');
  expect(connectionCount).toBeGreaterThan(0);
});

test('what cannot be done with an address is refused in one line', async ({ site }) => {
  const other = await serve((_request, response) => response.end(deckHtml(['data-x="0"'])));
  const { origin } = await serve(({ url }, response) => {
    if (url === '/away') response.writeHead(302, { Location: other.origin }).end();
    else if (url === '/circle') response.writeHead(302, { Location: url }).end();
    else if (url === '/a.png') response.writeHead(200, { 'Content-Type': 'image/png' }).end();
    else if (url === '/cut') response.destroy();
    else response.writeHead(404).end();
  });
  const calls: Array<[string[], string]> = [
    [['set', other.origin, 's1', 'x=5'], 'is an address, which has no file'],
    [['edit', other.origin, '--no-open'], 'is an address, which has no file'],
    [['export', other.origin, '-o', 'a.zip'], "a zip needs the deck's files"],
    [['export', other.origin, '-o', 'a.html'], "a single HTML file needs the deck's files"],
    [
      ['check', `${origin}/away`, '--offline'],
      `redirects to ${other.origin}, which --offline does not reach`,
    ],
    [['check', `${origin}/circle`], 'redirects in a circle'],
    [['check', `${origin}/a.png`], 'is not a web page but image/png'],
    [['check', `${origin}/cut`], `cannot load ${origin}/cut`],
    [['record', `${origin}/absent?key=secret`, '-o', 'a.mp4'], `${origin}/absent answers with 404`],
  ];
  for (const [args, cause] of calls) {
    const { status, stderr } = await impresario(args, { cwd: site.folder });
    expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(cause)]]);
  }
});
