import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './builds';

/** The fenced blocks in one language of a page such as `README.md`. */
export function blocksOf(page: string, language: string): string[] {
  const text = readFileSync(join(PROJECT, page), 'utf8');
  return [...text.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map((match) => match[1]!);
}

/** The arguments of each `npx impresario` on a page. */
export function callsOf(page: string): string[][] {
  return blocksOf(page, 'sh').flatMap((block) =>
    [...block.matchAll(/^npx impresario ([^#\n]*)/gm)].map((match) => match[1]!.trim().split(/ +/)),
  );
}
