import { expect, test } from 'vitest';
import { Session } from '../../host/browser/devtools/connection';
import { Traffic } from './traffic';

function watch() {
  const session = new Session(() => {});
  const tell = (method: string, requestId: string) =>
    session.receive({
      method,
      params: {
        requestId,
        loaderId: 'page',
        type: 'Fetch',
        request: { url: 'http://localhost/data' },
      } as object,
    });
  const begin = (id: string) => tell('Network.requestWillBeSent', id);
  return { traffic: new Traffic(session), begin, end: (id: string) => tell('Network.loadingFinished', id) };
}

test('a request that follows another at once is still waited for', async () => {
  const { traffic, begin, end } = watch();
  begin('1');
  const first = traffic.quiet(60_000);
  end('1');
  begin('2');
  expect(await first).toBe(true);
  const order: string[] = [];
  setTimeout(() => (order.push('ended'), end('2')));
  order.push(`news: ${await traffic.quiet(60_000)}`);
  expect(order).toEqual(['ended', 'news: true']);
});

test('an address that was waited for in vain is not waited for again', async () => {
  const { traffic, begin } = watch();
  begin('1');
  expect(await traffic.quiet(1)).toBe(true);
  begin('2');
  expect(await traffic.quiet(60_000)).toBe(false);
});
