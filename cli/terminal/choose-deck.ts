import { createInterface } from 'node:readline';
import { InputError } from '../../deck/input-error';
import { printable } from '../../host/printable';
import type { DeckOptions } from '../../node/task/options';

async function askWhich(decks: string[], label: string): Promise<string> {
  const list = decks.map((deck, index) => `  ${index + 1}) ${printable(deck)}\n`).join('');
  process.stderr.write(`${label} holds ${decks.length} decks:\n${list}`);
  const prompt = `Which one? (1-${decks.length}) `;
  const terminal = createInterface({ input: process.stdin, output: process.stderr, prompt });
  try {
    terminal.prompt();
    for await (const line of terminal) {
      const chosen = decks[Number(line) - 1] ?? decks.find((deck) => deck === line.trim());
      if (chosen) return chosen;
      terminal.prompt();
    }
  } finally {
    terminal.close();
  }
  throw new InputError('no deck was chosen');
}

/** A command's flags, with a way to ask on the terminal which of several decks is meant. */
export function choosing<Flags extends object>(flags: Flags): Flags & DeckOptions {
  return { ...flags, choose: process.stdin.isTTY && process.stderr.isTTY ? askWhich : undefined };
}
