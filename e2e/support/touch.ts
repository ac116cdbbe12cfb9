import type { Page } from '@playwright/test';
import type { Point } from './editor';

/**
 * Plays real touch input. Each moment lists where the fingers are, and an empty one lifts them all.
 * A finger keeps its index in the list, so `undefined` lifts that one alone.
 */
export async function touch(page: Page, ...moments: (Point | undefined)[][]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  let down: (Point & { id: number })[] = [];
  for (const moment of moments) {
    const fingers = moment.flatMap((point, id) => (point ? [{ ...point, id }] : []));
    const lifted = down.filter(({ id }) => !moment[id]);
    const type = lifted.length > 0 ? 'touchEnd' : fingers.length > down.length ? 'touchStart' : 'touchMove';
    const touchPoints = lifted.length > 0 && fingers.length > 0 ? lifted : fingers;
    await session.send('Input.dispatchTouchEvent', { type, touchPoints });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    down = fingers;
  }
}
