import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { MAX_WINDOW_PX } from '../../checker/frame';
import { releaseNamed } from '../../deck/placement/detect-release';
import { InputError } from '../../deck/input-error';
import { launchBrowser } from '../../host/browser/browser';
import { findDecks } from '../../host/files/find-decks';
import { type DeckLocation, locateDeck } from '../../host/files/locate-deck';
import { printable } from '../../host/printable';
import { parseSize } from '../../host/files/read-deck';
import { checkDeck, type DeckFinding, type DeckResult, type DeckSettings } from './check-deck';
import { Pictures } from './pictures';

export interface CheckFlags {
  readonly format: 'text' | 'json';
  readonly out?: string;
  readonly update?: boolean;
  readonly window?: string;
  readonly impress?: string;
  readonly offline?: boolean;
  readonly browser?: string;
}

const EXIT_FINDINGS = 1;

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** Each deck that the arguments name, once. A folder stands for all the decks in and below it. */
async function locateAll(names: string[]): Promise<DeckLocation[]> {
  const locations = new Map<string, DeckLocation>();
  for (const name of names) {
    const isFolder = (await stat(name).catch(() => undefined))?.isDirectory();
    const inside = isFolder ? await findDecks(name, name) : [];
    for (const path of inside.length > 0 ? inside.map((deck) => join(name, deck)) : [name]) {
      const location = await locateDeck(path);
      locations.set(location.path, location);
    }
  }
  return [...locations.values()];
}

/** `talk.html:41: cut-off in "intro": …`, which editors and CI logs turn into a link. */
function asText({ deck, line, rule, step, message, picture }: DeckFinding): string {
  const text = `${deck}${line ? `:${line}` : ''}: ${rule}${step === null ? '' : ` in "${step}"`}: ${message}`;
  return `${printable(text)}\n${picture ? `  ${printable(picture)}\n` : ''}`;
}

function summary({ label }: DeckLocation, result: DeckResult): string {
  const { stepCount, caseCount, acceptedCount, findings } = result;
  const cases = caseCount > 0 ? ` and ${count(caseCount, 'pinned case')}` : '';
  const found = findings.length > 0 ? count(findings.length, 'finding') : 'no findings';
  const accepted = acceptedCount > 0 ? `; updated ${count(acceptedCount, 'case')}` : '';
  return `${printable(label)}: ${found} in ${count(stepCount, 'step')}${cases}${accepted}\n`;
}

/** Runs `impresario check`. An unusable deck does not keep the others from being checked; it fails the run at the end. */
export async function checkDecks(decks: string[], flags: CheckFlags): Promise<void> {
  const window = flags.window === undefined ? undefined : parseSize('--window', flags.window);
  if (window && Math.max(window.width, window.height) > MAX_WINDOW_PX) {
    throw new InputError(`--window may be at most ${MAX_WINDOW_PX} pixels a side`);
  }
  const release = flags.impress === undefined ? undefined : releaseNamed(flags.impress);
  const locations = await locateAll(decks);

  let launching: Promise<Browser> | undefined;
  const settings: DeckSettings = {
    browser: () => (launching ??= launchBrowser(flags.browser)),
    window,
    release,
    offline: flags.offline ?? false,
    update: flags.update ?? false,
    pictures: flags.out === undefined ? undefined : await Pictures.open(flags.out),
  };
  const findings: DeckFinding[] = [];
  const failures: InputError[] = [];
  try {
    for (const location of locations) {
      try {
        const result = await checkDeck(location, settings);
        findings.push(...result.findings);
        if (flags.format === 'text') process.stdout.write(result.findings.map(asText).join(''));
        process.stderr.write(summary(location, result));
      } catch (error) {
        // Without a browser there is no point in going on.
        await launching;
        if (!(error instanceof InputError)) throw error;
        failures.push(error);
      }
    }
  } finally {
    await launching?.then((browser) => browser.close()).catch(() => {});
  }
  if (flags.format === 'json' && failures.length < locations.length) {
    process.stdout.write(`${JSON.stringify(findings, null, 2)}\n`);
  }
  if (failures.length > 0) throw new InputError(failures.map(({ message }) => printable(message)).join('; '));
  if (findings.length > 0) process.exitCode = EXIT_FINDINGS;
}
