import { printable } from '../../host/printable';
import { openDeck } from '../../node/deck/open-deck';
import type { OpenedDeck, OpenOptions } from '../../node/deck/options';
import { choosing } from './choose-deck';

export interface RewriteFlags extends OpenOptions {
  output?: string;
}

/** Prints remarks on standard error. */
export function remark(messages: string[]): void {
  for (const message of messages) process.stderr.write(`impresario: ${printable(message)}\n`);
}

/** Edits a deck and saves it: in place, or to `output`, where `-` is standard output. `edit` may give a summary. */
export async function rewriteDeck(
  argument: string,
  flags: RewriteFlags,
  edit: (deck: OpenedDeck) => Promise<string> | void,
): Promise<void> {
  const deck = await openDeck(argument, choosing(flags));
  const summary = await edit(deck);
  if (flags.output === '-') process.stdout.write(deck.bytes());
  else await deck.save(flags.output);
  // Only now, since a failure is one line.
  remark([...deck.warnings, ...(summary ? [summary] : [])]);
}
