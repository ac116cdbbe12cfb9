import type { BrowserProcess } from './devtools/browser-process';
import { Tab, type TabOptions } from './devtools/tab';
import { deadEndOrigin } from './offline';

/**
 * An empty page that can load nothing. It has an address on loopback, since only a page from a trusted one may use the
 * browser's picture decoder, capture a tab or keep files.
 */
export async function openBlankPage(browser: BrowserProcess, options: TabOptions): Promise<Tab> {
  const [tab, origin] = await Promise.all([Tab.open(browser, options), deadEndOrigin()]);
  const url = `${origin}/`;
  await tab.route(['*'], ({ request }) =>
    request.url === url ? { type: 'text/html', body: new Uint8Array() } : 'block',
  );
  await tab.goto(url);
  return tab;
}
