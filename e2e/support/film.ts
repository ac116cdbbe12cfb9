import { expect } from '@playwright/test';
import type { RecordOptions } from '../../node/record/options';
import { meanDifference, Video } from './record';
import type { Site } from './site';
import { type Quirks, watchedBrowser } from './watched-browser';

let films = 0;

/** Films through the library, to count the pictures that the browsers are asked for and to hear the progress. */
export async function film(site: Site, html: string, options: Partial<RecordOptions> = {}, quirks?: Quirks) {
  const library: typeof import('../../node/index') = await import('../../dist/node/index.js' as string);
  const { path: browser, count } = await watchedBrowser(site, quirks);
  const messages: string[] = [];
  const output = site.path(`film-${++films}.mp4`);
  const { warnings } = await library.record(site.write('talk.html', html), {
    ...{ output, browser, size: '320x180', fps: 10, offline: true, ...options },
    onProgress: ({ message }) => messages.push(message),
  });
  return { video: new Video(output), count, messages, warnings };
}

/** The frames in which two videos differ by more than their encoding explains. */
export function differing(first: Video, second: Video, allowed = 1): number[] {
  expect(first.frames.length).toBe(second.frames.length);
  return [...first.frames.keys()].filter(
    (at) => meanDifference(first.frames[at]!, second.frames[at]!) > allowed,
  );
}
