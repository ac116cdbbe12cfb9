import { expect, type Page } from '@playwright/test';
import { editorSettled, type Point, savedHtml, select } from './editor';

/** Where the browser draws the middle of an element. */
export function middleOf(page: Page, selector: string): Promise<Point> {
  return page.locator(selector).evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  });
}

export async function modClick(page: Page, { x, y }: Point): Promise<void> {
  await page.keyboard.down('ControlOrMeta');
  await page.mouse.click(x, y);
  await page.keyboard.up('ControlOrMeta');
}

export const pick = async (page: Page, selector: string) => modClick(page, await middleOf(page, selector));

export async function zoomTo(page: Page, id: string): Promise<void> {
  await select(page, id);
  await page.keyboard.press('Shift+2');
  await editorSettled(page);
}

/** The start tag with this id in the file as it would be saved. */
export const savedTag = async (page: Page, id: string) =>
  new RegExp(`<[^<]*\\bid=["']${id}["'][^>]*>`).exec(await savedHtml(page))?.[0];

export function expectNear(found: Point, wanted: Point, withinPx = 1.5): void {
  expect(Math.hypot(found.x - wanted.x, found.y - wanted.y), JSON.stringify({ found, wanted })).toBeLessThan(
    withinPx,
  );
}

export const STRICT_POLICY = "default-src 'self'; script-src 'self' 'unsafe-inline'; style-src 'self'";
