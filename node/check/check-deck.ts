import { audienceWindow } from '../../checker/frame';
import type { CheckPage, CheckRequest } from '../../checker/report';
import { acceptStyles, checksBytes, checksFileName, readChecks } from '../../deck/checks/checks-file';
import { InputError, messageOf } from '../../deck/input-error';
import { checkHasSteps, parseDeck } from '../../deck/model/open';
import type { Size } from '../../deck/placement/pose';
import type { Release } from '../../deck/placement/release';
import { DEFAULT_TIMEOUT_MS, withDeadline } from '../../host/deadline';
import type { BrowserProcess } from '../../host/browser/devtools/browser-process';
import type { Tab } from '../../host/browser/devtools/tab';
import { openDeckPage } from '../../host/browser/open-page';
import { bundlePath } from '../../host/bundles';
import { withoutTokens } from '../../host/server/own-servers';
import { type DeckTarget, locationOf, requireFiles, whileServed } from '../../host/server/served-deck';
import { readChecksBytes, writeChecksBytes } from '../../host/files/checks-on-disk';
import type { CheckedDeck, Finding } from './options';
import type { Pictures } from './pictures';

declare const ImpresarioCheck: CheckPage;

/** Added to the time that a deck may take, for each of its steps. */
const STEP_TIMEOUT_MS = 5000;

export interface DeckSettings {
  /** Starts the browser when it is first needed. */
  browser(): Promise<BrowserProcess>;
  readonly window?: Size;
  readonly release?: Release;
  readonly offline: boolean;
  readonly colorScheme?: 'light' | 'dark';
  readonly update: boolean;
  readonly onWarning: (sentence: string) => void;
  readonly pictures?: Pictures;
}

/** Lets the page's rules see its pixels. */
function offerPictures(tab: Tab): Promise<void> {
  return tab.expose('ImpresarioPicture', async () => {
    const { data } = await tab.session.send('Page.captureScreenshot', { optimizeForSpeed: true });
    return data;
  });
}

/** Checks one deck in a page of its own. Throws an `InputError` if the deck or its checks file is unusable. */
export async function checkDeck(target: DeckTarget, settings: DeckSettings): Promise<CheckedDeck> {
  const { label } = target;
  const location = settings.update ? requireFiles(target, '--update') : locationOf(target);
  const { offline, colorScheme, release, pictures, onWarning } = settings;
  const bytes = await target.read();
  const parsed = parseDeck(bytes, { name: label });
  const { root, steps, tags } = parsed.markup;
  // A script may yet make the steps.
  if (!tags.some(({ name }) => name === 'script')) checkHasSteps(parsed);
  const written = location && (await readChecksBytes(location));
  const checks = readChecks(checksFileName(label), written);
  const request: CheckRequest = {
    deckName: label,
    deckBase64: bytes.toString('base64'),
    checksName: checks.name,
    checksBase64: Buffer.from(checksBytes(checks)).toString('base64'),
    window: settings.window ?? audienceWindow(root?.attributes ?? {}),
    release,
    offline,
  };
  const blameDeck = (error: unknown): never => {
    throw new InputError(`${label}: ${messageOf(error).split('\n')[0]}`);
  };
  const limitMs = DEFAULT_TIMEOUT_MS + steps.length * STEP_TIMEOUT_MS;
  const inTime = <Result>(work: Promise<Result>): Promise<Result> =>
    withDeadline(work, limitMs, 'the page did not answer').catch(blameDeck);

  const browser = await settings.browser();
  const checkIn = async (tab: Tab): Promise<CheckedDeck> => {
    await inTime(offerPictures(tab));
    const answer = await inTime(tab.call((asked) => ImpresarioCheck.run(asked), request));
    if (typeof answer === 'string') throw new InputError(answer);

    const accepted = answer.findings.filter(
      ({ differences }) => settings.update && differences?.every(({ actual }) => actual),
    );
    if (location && accepted.length > 0) {
      if (!(await readChecksBytes(location))?.equals(written!)) {
        throw new InputError(`${checks.name} changed during the check, and was left as it is`);
      }
      await writeChecksBytes(location, checksBytes(acceptStyles(checks, accepted)));
    }

    const findings: Finding[] = [];
    const pictureByStep = new Map<number, string>();
    for (const found of answer.findings) {
      if (accepted.includes(found)) continue;
      const { stepIndex, ...finding } = found;
      if (pictures && stepIndex >= 0 && !pictureByStep.has(stepIndex)) {
        await inTime(tab.call((index) => ImpresarioCheck.outline(index), stepIndex));
        const png = await inTime(tab.screenshot());
        pictureByStep.set(stepIndex, await pictures.write(target, finding.step!, png));
      }
      const picture = pictureByStep.get(stepIndex);
      findings.push({
        ...finding,
        message: withoutTokens(finding.message),
        deck: label,
        ...(picture && { picture }),
      });
    }
    const { stepCount } = answer;
    return {
      deck: label,
      stepCount,
      caseCount: checks.cases.length,
      acceptedCount: accepted.length,
      findings,
    };
  };
  return whileServed({ ...target, read: async () => bytes }, onWarning, async (url) => {
    const options = { size: request.window, offline, colorScheme, script: bundlePath('check') };
    const tab = await openDeckPage(browser, url, options).catch(blameDeck);
    return checkIn(tab).finally(() => tab.close());
  });
}
