import type { NarrateOptions, NarrateResult } from './options';

/**
 * Speaks each slide's notes into a clip beside the deck, or attaches recordings, and times the slides to them.
 * `deck` is an HTML file, or a folder or zip that holds one. After a failure the deck is as it was.
 */
export async function narrate(deck: string, options: NarrateOptions = {}): Promise<NarrateResult> {
  return (await import('./narrate-deck')).narrateFile(deck, options);
}
