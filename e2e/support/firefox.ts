import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import puppeteer from 'puppeteer-core';
import { findProgram } from '../../host/browser/program/find-browser';

export const FIREFOX = process.env.FIREFOX_PATH ?? findProgram('firefox-esr') ?? findProgram('firefox');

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

/** Starts a Firefox that can reach loopback and `file://` only. */
export async function launchFirefox(preferences: Record<string, unknown> = {}) {
  // Whatever still wants to leave the machine goes to this proxy, which refuses it.
  const proxy = createServer((_request, response) => response.writeHead(403).end()).unref();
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
      ...preferences,
    },
  });
  return browser.once('disconnected', () => void proxy.close()) as typeof browser;
}
