import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Page } from '@playwright/test';
import type { AxeResults } from 'axe-core';
import { deckHtml, type DeckOptions } from './decks';
import type { Site } from './site';

export interface Point {
  x: number;
  y: number;
}

/** Waits until the editor is open and its camera stands still. */
export async function editorSettled(page: Page): Promise<void> {
  await expect(page.locator('impresario-canvas')).toBeVisible();
  await page.evaluate(async () => {
    const root = document.querySelector<HTMLElement>('[data-impresario-editing]')!;
    const camera = () => root.style.cssText + (root.lastElementChild as HTMLElement).style.cssText;
    for (let before; before !== camera();) {
      before = camera();
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    }
  });
}

/** Serves a deck with the editor's tag as `talk.html`, opens it, waits for its source, and gives that source. */
export async function openEditor(
  page: Page,
  site: Site,
  steps: string | string[],
  options: DeckOptions = {},
) {
  const source = deckHtml(steps, { script: 'edit', ...options });
  site.write('talk.html', source);
  await page.goto(site.url('talk.html'));
  await editorSettled(page);
  await savedHtml(page);
  return source;
}

export const savedHtml = (page: Page): Promise<string> =>
  page.evaluate(() => (window as any).ImpressJS.html());

export const stepsOf = (page: Page): Promise<any[]> => page.evaluate(() => (window as any).ImpressJS.steps());

export async function poseOf(page: Page, id: string) {
  return (await stepsOf(page)).find((step) => step.id === id);
}

export const select = (page: Page, ...ids: string[]) =>
  page.evaluate((ids) => (window as any).ImpressJS.select(ids), ids);

/** Where the browser really draws a point of a slide, given as shares of its width and height. */
export function pointOn(page: Page, id: string, across = 0.5, down = 0.5): Promise<Point> {
  return page.evaluate(
    ([id, across, down]) => {
      const probe = document.createElement('i');
      probe.style.cssText = `position:absolute;left:${across * 100}%;top:${down * 100}%;width:0;height:0`;
      document.getElementById(id)!.append(probe);
      const { x, y } = probe.getBoundingClientRect();
      probe.remove();
      return { x, y };
    },
    [id, across, down] as const,
  );
}

/** The middle of a handle, by the start of its name. */
export async function handle(page: Page, name: string): Promise<Point> {
  const box = (await page.locator(`impresario-canvas [aria-label^="${name}"]`).first().boundingBox())!;
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export const offset = (point: Point, right: number, down: number): Point => ({
  x: point.x + right,
  y: point.y + down,
});

export interface DragOptions {
  /** Held from before the press. */
  before?: string;
  /** Pressed once the drag is under way. */
  during?: string;
  button?: 'left' | 'middle' | 'right';
  /** Leaves the button down. */
  holds?: boolean;
}

/** Drags the mouse through some points. */
export async function drag(
  page: Page,
  from: Point,
  to: Point | Point[],
  options: DragOptions = {},
): Promise<void> {
  const { before, during, button, holds } = options;
  if (before) await page.keyboard.down(before);
  await page.mouse.move(from.x, from.y);
  await page.mouse.down({ button });
  if (during) await page.keyboard.down(during);
  for (const point of [to].flat()) await page.mouse.move(point.x, point.y, { steps: 3 });
  if (holds) return;
  await page.mouse.up({ button });
  for (const key of [before, during]) if (key) await page.keyboard.up(key);
}

/** Chooses an action from a menu of the toolbar. */
export async function chooseFromMenu(page: Page, menu: string, label: string | RegExp): Promise<void> {
  await page.locator('impresario-toolbar').getByRole('button', { name: menu, exact: true }).click();
  await page.locator('impresario-menu button').filter({ hasText: label }).first().click();
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe finds in the overlay, a line for each element. */
export async function axeViolations(page: Page): Promise<string[]> {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate<AxeResults>(() => (window as any).axe.run('impresario-editor'));
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
}
