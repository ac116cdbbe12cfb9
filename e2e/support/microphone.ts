import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { wavOf } from '../../deck/audio/wav';
import { browserLaunchOptions } from './browser';
import { test as base } from './edit-command';

const RATE = 48_000;

/** Chromium's microphone plays this over and over: a second of silence, then half a second of a tone. */
const VOICE = wavOf(
  Float32Array.from({ length: RATE * 1.5 }, (_, at) => (at < RATE ? 0 : 0.3 * Math.sin(at / 17))),
  RATE,
);

/** The usual `test`, in a browser whose microphone gives `VOICE`. */
export const test = base.extend({
  launchOptions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), 'impresario-microphone-'));
      writeFileSync(join(folder, 'voice.wav'), VOICE);
      const options = await browserLaunchOptions();
      const fake = [
        '--use-fake-device-for-media-stream',
        `--use-file-for-fake-audio-capture=${join(folder, 'voice.wav')}`,
      ];
      await use({ ...options, args: [...options.args!, ...fake] });
      rmSync(folder, { recursive: true });
    },
    { scope: 'worker' },
  ],
});

/** Waits for silence, a tone and silence again, as the level meter shows them. */
export async function speak(page: Page): Promise<void> {
  await page.getByRole('meter', { name: 'Microphone level' }).evaluate(async (meter) => {
    for (const isLoud of [false, true, false]) {
      while (Number(meter.ariaValueNow) > 50 !== isLoud) await new Promise((wait) => setTimeout(wait, 20));
    }
  });
}
