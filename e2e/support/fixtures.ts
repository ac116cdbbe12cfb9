import { test as base } from '@playwright/test';
import { blockOutsideRequests } from './browser';
import { Site } from './site';

export { expect } from '@playwright/test';

/** Playwright's `test`, with outside requests blocked and a `site` of the test's own. */
export const test = base.extend<{ site: Site }>({
  context: async ({ context }, use) => {
    await blockOutsideRequests(context);
    await use(context);
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await Site.start();
    await use(site);
    site.close();
  },
});
