import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_WINDOW_PX } from '../../checker/frame';
import { InputError } from '../../deck/input-error';
import { releaseNamed } from '../../deck/placement/detect-release';
import { BrowserProcess } from '../../host/browser/devtools/browser-process';
import { findDecks } from '../../host/files/find-decks';
import { parseSize } from '../../host/files/read-deck';
import { printable } from '../../host/printable';
import { type DeckTarget, locationOf, withTargets } from '../../host/server/served-deck';
import { browserSettings } from '../task/option-values';
import { Task } from '../task/task';
import { checkDeck, type DeckSettings } from './check-deck';
import type { CheckOptions, Finding } from './options';
import { Pictures } from './pictures';

type Locate = (name: string) => Promise<DeckTarget>;

/** Each deck that the arguments name, once. */
async function locateAll(names: string[], locate: Locate): Promise<DeckTarget[]> {
  const targets = new Map<string, DeckTarget>();
  for (const name of names) {
    const isFolder = (await stat(name).catch(() => undefined))?.isDirectory();
    const inside = isFolder ? await findDecks(name, name) : [];
    for (const path of inside.length > 0 ? inside.map((deck) => join(name, deck)) : [name]) {
      const target = await locate(path);
      targets.set(locationOf(target)?.path ?? target.label, target);
    }
  }
  return [...targets.values()];
}

export function checkDecks(decks: string[], options: CheckOptions): Promise<Finding[]> {
  return withTargets(options, (locate) => checkAll(decks, locate, options));
}

async function checkAll(decks: string[], locate: Locate, options: CheckOptions): Promise<Finding[]> {
  const task = new Task(options);
  const window = options.window === undefined ? undefined : parseSize('--window', options.window);
  if (window && Math.max(window.width, window.height) > MAX_WINDOW_PX) {
    throw new InputError(`--window may be at most ${MAX_WINDOW_PX} pixels a side`);
  }
  const release = options.impress === undefined ? undefined : releaseNamed(String(options.impress));
  const { offline = false, browser, colorScheme } = browserSettings(options);
  const targets = await locateAll(decks, locate);

  let launching: Promise<BrowserProcess> | undefined;
  const closeBrowser = async (): Promise<void> => launching?.then((each) => each.close()).catch(() => {});
  const settings: DeckSettings = {
    ...{ window, release, offline, colorScheme },
    browser: () => (task.signal.throwIfAborted(), (launching ??= BrowserProcess.launch({ browser }))),
    update: options.update ?? false,
    pictures: options.out === undefined ? undefined : await Pictures.open(options.out),
    onWarning: task.warn,
  };
  const findings: Finding[] = [];
  const failures: InputError[] = [];
  task.signal.addEventListener('abort', closeBrowser);
  try {
    for (const [index, target] of targets.entries()) {
      task.report(index / targets.length, target.label);
      try {
        const result = await checkDeck(target, settings);
        findings.push(...result.findings);
        options.onDeck?.(result);
      } catch (error) {
        task.signal.throwIfAborted();
        // Without a browser there is no point in going on.
        await launching;
        if (!(error instanceof InputError)) throw error;
        failures.push(error);
      }
    }
  } finally {
    task.signal.removeEventListener('abort', closeBrowser);
    await closeBrowser();
  }
  if (failures.length > 0) throw new InputError(failures.map(({ message }) => printable(message)).join('; '));
  return findings;
}
