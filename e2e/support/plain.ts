import { expect, type Page } from '@playwright/test';
import type { Site } from './site';

const FIELDS = { x: 0.05, y: 0.05, z: 0.05, rotateX: 0.01, rotateY: 0.01, rotateZ: 0.01, scale: 1e-4 };

/** The poses in the transforms that impress.js wrote, read with no code of ours. */
export function shownPoses(page: Page): Promise<any[]> {
  return page.$$eval('.step', (steps) =>
    steps.map(({ id, style: { transform } }) => {
      const read = (name: string) =>
        new RegExp(`${name}\\(([^)]*)`).exec(transform)?.[1].split(',').map(parseFloat) ?? [0];
      const [x, y, z] = read('translate3d');
      const [rotateX, rotateY, rotateZ, scale] = ['rotateX', 'rotateY', 'rotateZ', 'scaleX?'].map(
        (name) => read(name)[0],
      );
      const rotateOrder = [...transform.matchAll(/rotate(.)/g)]
        .map((match) => match[1].toLowerCase())
        .join('');
      return { id, x, y, z, rotateX, rotateY, rotateZ, rotateOrder, scale };
    }),
  );
}

export function expectSamePoses(found: any[], wanted: any[]): void {
  const near = (pose, index: number) => ({
    rotateOrder: pose.rotateOrder,
    ...Object.fromEntries(
      Object.entries(FIELDS).map(([field, tolerance]) => {
        const goal = wanted[index]?.[field];
        return [field, Math.abs(pose[field] - goal) <= tolerance ? goal : pose[field]];
      }),
    ),
  });
  expect(found.map(near)).toEqual(wanted.map(near));
}

/** Opens some saved HTML in a new tab with plain impress.js and neither of our scripts. */
export async function openPlain(page: Page, site: Site, html: string): Promise<Page> {
  site.write('plain.html', html.replace(/<script src="[^"]*impresario\.\w+\.js"[^>]*><\/script>/, ''));
  const plain = await page.context().newPage();
  await plain.goto(site.url('plain.html'));
  expect(await plain.evaluate(() => 'ImpressJS' in window)).toBe(false);
  return plain;
}

/** Saves the deck in the editor, and checks that plain impress.js puts every step where the editor shows it. */
export async function expectToReload(page: Page, site: Site): Promise<string> {
  const html = await page.evaluate(() => (window as any).ImpressJS.html());
  const plain = await openPlain(page, site, html);
  expectSamePoses(await shownPoses(plain), await shownPoses(page));
  await plain.close();
  return html;
}

/** Waits until the presentation shows this step upright in the middle of the window. */
export async function expectPresented(page: Page, id: string): Promise<void> {
  const view = () =>
    page.evaluate((id) => {
      const step = document.getElementById(id)!;
      const { x, y, width, height } = step.getBoundingClientRect();
      return {
        active: [...document.querySelectorAll('.step.active')].map((active) => active.id),
        isCentred: Math.hypot(x + width / 2 - innerWidth / 2, y + height / 2 - innerHeight / 2) < 1.5,
        isUpright: Math.abs(width / height - step.offsetWidth / step.offsetHeight) < 0.01,
        isNaturalSize: width / step.offsetWidth > 0.6 && width / step.offsetWidth < 1.01,
      };
    }, id);
  await expect
    .poll(view, { intervals: [50] })
    .toEqual({ active: [id], isCentred: true, isUpright: true, isNaturalSize: true });
}
