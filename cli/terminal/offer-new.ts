import { readdir } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { InputError } from '../../deck/input-error';
import { printable } from '../../host/printable';
import { newDeck } from '../../node/new/new-deck';

async function agrees(question: string): Promise<boolean> {
  const terminal = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: `${question} (Y/n) `,
  });
  try {
    terminal.prompt();
    for await (const line of terminal) return /^(y|yes|)$/i.test(line.trim());
    return false;
  } finally {
    terminal.close();
  }
}

/** Where a `DECK` argument is an empty folder, asks whether to start a deck there. Without a terminal, it says how to. */
export async function offerNewDeck(argument: string): Promise<void> {
  const names = await readdir(argument).catch(() => undefined);
  if (!names?.every((name) => name.startsWith('.'))) return;
  const canAsk = process.stdin.isTTY && process.stderr.isTTY;
  if (!canAsk || !(await agrees(`${printable(argument)} is empty. Start a new deck there?`)))
    throw new InputError(
      `${argument} is empty, and holds no impress.js deck: start one with "impresario new ${argument}"`,
    );
  await newDeck(argument);
}
