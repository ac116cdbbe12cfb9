import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import puppeteer, { type Page } from 'puppeteer-core';
import { findProgram } from '../host/browser/browser';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';

declare const ImpressJS: any;

const FIREFOX = process.env.FIREFOX_PATH ?? findProgram('firefox-esr') ?? findProgram('firefox');

/** Updates, telemetry and the rest of Firefox's background traffic. */
const TURNED_OFF = `app.update.enabled app.update.auto app.normandy.enabled app.shield.optoutstudies.enabled
  browser.region.update.enabled browser.search.update browser.topsites.contile.enabled browser.newtabpage.enabled
  browser.safebrowsing.malware.enabled browser.safebrowsing.phishing.enabled browser.safebrowsing.downloads.enabled
  browser.safebrowsing.blockedURIs.enabled browser.translations.enable browser.urlbar.quicksuggest.enabled
  datareporting.healthreport.uploadEnabled datareporting.policy.dataSubmissionEnabled datareporting.usage.uploadEnabled
  dom.push.connection.enabled extensions.blocklist.enabled extensions.getAddons.cache.enabled extensions.update.enabled
  extensions.systemAddon.update.enabled media.gmp-manager.updateEnabled network.captive-portal-service.enabled
  network.connectivity-service.enabled network.prefetch-next network.proxy.allow_bypass network.proxy.failover_direct
  toolkit.telemetry.enabled toolkit.telemetry.unified doh-rollout.enabled`.split(/\s+/);

async function middleOf(page: Page, selector: string) {
  const element = await page.waitForSelector(selector);
  return element!.evaluate((found) => {
    const { x, y, width, height } = found.getBoundingClientRect();
    return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
  });
}

async function dragBy(page: Page, selector: string, right: number, down: number): Promise<void> {
  const { x, y } = await middleOf(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 4 });
  await page.mouse.up();
}

test('in Firefox the editor moves, turns, scales and downloads, and the player plays', async ({ site }) => {
  test.skip(!FIREFOX, 'Firefox is not installed');
  test.setTimeout(180_000);
  // Whatever still wants to leave the machine goes to this proxy, which refuses it.
  const proxy = createServer((_request, response) => response.writeHead(403).end());
  await new Promise<void>((listening) => proxy.listen(0, '127.0.0.1', listening));
  const { port } = proxy.address() as AddressInfo;
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: FIREFOX,
    timeout: 120_000,
    defaultViewport: { width: 1280, height: 720 },
    extraPrefsFirefox: {
      ...Object.fromEntries(TURNED_OFF.map((name) => [name, false])),
      ...Object.fromEntries(
        ['http', 'ssl'].flatMap((kind) => [
          [`network.proxy.${kind}`, '127.0.0.1'],
          [`network.proxy.${kind}_port`, port],
        ]),
      ),
      'network.proxy.type': 1,
      'network.trr.mode': 5,
      'network.dns.disablePrefetch': true,
      'browser.download.folderList': 2,
      'browser.download.dir': site.path('downloads'),
      'browser.download.alwaysOpenPanel': false,
    },
  });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const source = deckHtml(
      ['data-x="0" data-y="0"', 'data-x="1200" data-y="0"', 'data-x="2400" data-y="900"'],
      { script: 'edit' },
    );
    site.write('talk.html', source);
    site.write('downloads/.made', '');
    await page.goto(site.url('talk.html'));
    await page.waitForSelector('impresario-editor:focus-within');

    const before = await middleOf(page, '#s2');
    await dragBy(page, '#s2', 30, 45);
    const after = await middleOf(page, '#s2');
    expect(Math.hypot(after.x - before.x - 30, after.y - before.y - 45)).toBeLessThan(1.5);
    await dragBy(page, '>>> [aria-label="Rotate"]', 40, 0);
    await dragBy(page, '>>> [aria-label^="Scale"]', 20, 20);
    const saved = await page.evaluate(() => ImpressJS.html());
    expect(
      saved.replace(
        /data-x="1\d+" data-y="\d+" data-rotate="\d+" data-scale="1\.\d+"/,
        'data-x="1200" data-y="0"',
      ),
    ).toBe(source);
    expect(saved).not.toBe(source);
    if (process.env.FIREFOX_SCREENSHOT) await page.screenshot({ path: process.env.FIREFOX_SCREENSHOT });

    // Firefox has no save picker, so saving gives a download.
    await page.keyboard.down('Control');
    await page.keyboard.press('s');
    await page.keyboard.up('Control');
    const download = site.path('downloads/talk.html');
    await expect.poll(() => existsSync(download) && readFileSync(download, 'utf8')).toBe(saved);

    const queue = `ImpressJS.play(150); ImpressJS.play(150); ImpressJS.play(150);
      window.cues = []; document.addEventListener('impresario:cue', (event) => cues.push(event.detail.id));
      window.played = ImpressJS.play().then(() => [cues, document.querySelector('.active').id]);`;
    site.write(
      'timed.html',
      deckHtml(['', 'data-x="900"', 'data-x="1800"'], { script: 'play', after: queue }),
    );
    await page.goto(site.fileUrl('timed.html'));
    const [cues, last] = (await page.evaluate('played')) as [string[], string];
    expect([cues.at(-1), last, errors]).toEqual(['s3', 's3', []]);
  } finally {
    await browser.close();
    proxy.close();
  }
});
