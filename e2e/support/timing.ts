import type { Page } from '@playwright/test';
import { deckHtml, type DeckOptions } from './decks';
import type { Site } from './site';

/** Page code that notes each of the player's events with the milliseconds since playback first began. */
export const LOG_EVENTS = `
  var log = [], zero;
  function note(name) { log.push(name + ' ' + Math.round(performance.now() - (zero ?? performance.now()))); }
  document.addEventListener('impresario:play', () => { zero ??= performance.now(); note('play'); });
  document.addEventListener('impresario:cue', ({ detail }) => note(detail.id + (detail.substep ? '+' + detail.substep : '')));
  document.addEventListener('impresario:end', ({ detail }) => note(detail.stopped ? 'stopped' : 'end'))`;

export const logged = (page: Page) => page.evaluate<string[]>('log');

/** The active step's id, with `+N` when it shows substeps. */
export const shown = (page: Page) =>
  page.evaluate(() => {
    const step = document.querySelector('.step.active')!;
    const count = step.querySelectorAll('.substep-visible').length;
    return count ? `${step.id}+${count}` : step.id;
  });

/** Steps side by side. */
export const row = (...attributes: string[]) =>
  attributes.map((own, index) => `data-x="${index * 1000}" ${own}`);

/** From now on the page's time passes only through `page.clock`. */
export async function freezeClock(page: Page): Promise<void> {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
}

/** Opens a deck with the player on a clock that stands still. */
export async function openPlayer(
  page: Page,
  site: Site,
  steps: string | string[],
  { hash = '', ...options }: DeckOptions & { hash?: string } = {},
): Promise<void> {
  await freezeClock(page);
  site.write('deck.html', deckHtml(steps, { script: 'play', after: LOG_EVENTS, ...options }));
  await page.goto(site.url(`deck.html${hash}`));
  await page.clock.runFor(100);
}

/** A WAV file: a tone in each even second, and silence in each odd one. */
export function toneFile(seconds: number): Buffer {
  const rate = 8000;
  const wav = Buffer.alloc(44 + seconds * rate);
  wav.write('RIFF....WAVEfmt ');
  wav.writeUInt32LE(wav.length - 8, 4);
  [16, 0x10001, rate, rate, 0x80001].forEach((field, index) => wav.writeUInt32LE(field, 16 + index * 4));
  wav.write('data', 36);
  wav.writeUInt32LE(wav.length - 44, 40);
  for (let sample = 0; sample < wav.length - 44; sample++) {
    wav[44 + sample] = 128 + (Math.floor(sample / rate) % 2 ? 0 : Math.round(90 * Math.sin(sample / 3)));
  }
  return wav;
}

export const durations = (page: Page) =>
  page.evaluate<number[]>('ImpressJS.timeline().map((cue) => cue.duration)');

/** Drops a file on the timeline panel. */
export async function dropFile(page: Page, name: string, bytes: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    [name, [...bytes]] as const,
  );
  await page.locator('impresario-timeline').dispatchEvent('drop', { dataTransfer });
}
