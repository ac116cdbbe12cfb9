import type { DeckCopy } from './deck-copy';

export function blankSentence(id: string): string {
  return `slide ${id}: nothing can be seen on it`;
}

/** Whether nothing of its slide can be made out in `picture`, a JPEG or PNG of the window of a copy at rest. */
export function isBlank(copy: DeckCopy, picture: Buffer): Promise<boolean> {
  return copy.call('isBlank', picture.toString('base64'));
}

/** The warning for the slide `id`, if it is blank. */
export async function blankWarning(copy: DeckCopy, picture: Buffer, id: string): Promise<string | undefined> {
  return (await isBlank(copy, picture)) ? blankSentence(id) : undefined;
}
