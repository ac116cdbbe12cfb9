import type { Page } from '@playwright/test';
import { savedHtml } from './editor';
import type { Site } from './site';

/** Each step's id, words and transform, as the page's own impress.js has set them. */
export function presentedSteps(page: Page) {
  return page.$$eval('.step', (steps) =>
    (steps as HTMLElement[]).map((step) => {
      const transform = step.style.transform.replace(/translate\(.*?\)/, '');
      const matrix = new DOMMatrix(transform);
      return {
        id: step.id,
        text: step.textContent.trim(),
        x: matrix.m41,
        y: matrix.m42,
        z: matrix.m43,
        matrix: [...matrix.toFloat64Array()],
      };
    }),
  );
}

/** Loads a deck afresh at one step, and waits until the camera stands there. */
export async function present(page: Page, url: string, id: string) {
  await page.goto('about:blank');
  await page.goto(`${url}#/${id}`);
  await page.waitForSelector(`[id="${id}"].active`, { state: 'attached' });
  await page.addStyleTag({ content: '* { transition: none !important }' });
}

/** Where the steps that have words are on the screen. */
export function screenBoxes(page: Page) {
  return page.$$eval('.step:has(h1)', (steps) =>
    steps.map((step) => step.getBoundingClientRect().toJSON() as DOMRect),
  );
}

/** Opens what the editor would save in plain impress.js, at one step, and gives its steps. */
export async function reloadPlain(page: Page, site: Site, id?: string) {
  site.write('saved.html', (await savedHtml(page)).replace(/<script src="impresario.*/, ''));
  await (id ? present(page, site.url('saved.html'), id) : page.goto(site.url('saved.html')));
  return presentedSteps(page);
}
