/** A deck's timeline and notes, for captions and the script. They are what `record` would find. */
import { copyFile } from 'node:fs/promises';
import { InputError } from '../../../deck/input-error';
import { type Deck, stepTitle } from '../../../deck/model/deck';
import { hasClass } from '../../../deck/source/attributes';
import { textOf } from '../../../deck/source/markup';
import { scriptsOf } from '../../../deck/timing/captions/step-scripts';
import type { StepScript } from '../../../deck/timing/captions/time';
import { NARRATION } from '../../../deck/timing/narration';
import { timingOf } from '../../../deck/timing/source-timeline';
import { bundlePath } from '../../../host/bundles';
import { DEFAULT_TIMEOUT_MS } from '../../../host/deadline';
import { findDeckFile } from '../../../host/files/deck-files';
import type { DeckLocation } from '../../../host/files/locate-deck';
import { deckFromBytes, parseSize } from '../../../host/files/read-deck';
import { locationOf, whileServed } from '../../../host/server/served-deck';
import { scriptsOfPage } from '../../../recorder/captions/page-scripts';
import { BrowserPool } from '../../../recorder/capture/browser-pool';
import { type Plan, planVideo } from '../../../recorder/plan';
import type { DeckFacts } from '../../../recorder/protocol';
import { DEFAULT_FPS, DEFAULT_SIZE, parseFrameRate } from '../../../recorder/settings';
import { browserSettings, stepName } from '../../task/option-values';
import type { ExportJob } from '../job/format';

export interface Talk {
  readonly facts: DeckFacts;
  readonly plan: Plan;
  /** By step index. */
  readonly scripts: StepScript[];
  /** Saves the file at an address of the deck to `path`. Gives whether there is one. */
  download(address: string, path: string): Promise<boolean>;
}

type Work<Result> = (talk: Omit<Talk, 'plan'>) => Promise<Result>;

const KNOWN_SCRIPT = /(^|\/)(impress([.-][\w.-]*)?|impresario\.\w+)\.js([?#]|$)/i;
const CHANGES_THE_TALK = /ImpressJS|step|notes|import|createElement|HTML|data[-s]/;

/** Whether the source says all: no script can add slides, notes or times, and every clip is a file. */
function isPlain({ markup, splitsMarkdown }: Deck): boolean {
  return markup.tags.every((tag) => {
    const { src, [NARRATION]: clip = '' } = tag.attributes;
    if (tag.name === 'script') return src ? KNOWN_SCRIPT.test(src) : !CHANGES_THE_TALK.test(textOf(tag));
    return !/:|^\/\//.test(clip) && !(splitsMarkdown && hasClass(tag, 'markdown'));
  });
}

function fromSource(location: DeckLocation, deck: Deck): Omit<Talk, 'plan'> {
  const title = deck.markup.tags.find(({ name }) => name === 'title');
  return {
    facts: {
      timing: timingOf(deck),
      queueMs: [],
      titles: deck.steps.map((step) => stepTitle(deck, step) || step.id),
      title: title ? deck.codec.readable(textOf(title)).replace(/\s+/g, ' ').trim() : '',
    },
    scripts: scriptsOf(deck),
    async download(address, path) {
      const file = await findDeckFile(location, deck, address);
      if (file) await copyFile(file, path);
      return file !== undefined;
    },
  };
}

function fromPage<Result>({ target, options, task }: ExportJob, work: Work<Result>): Promise<Result> {
  const settings = {
    ...browserSettings(options),
    size: parseSize('--size', options.size ?? DEFAULT_SIZE),
    script: bundlePath('record'),
    timeoutMs: DEFAULT_TIMEOUT_MS,
    signal: task.signal,
  };
  return whileServed(target, task.warn, (url) =>
    BrowserPool.use({ ...settings, url }, async (pool) => {
      const copy = await pool.openCopy();
      const facts = await copy.call('facts');
      const scripts = await scriptsOfPage(copy);
      return work({ facts, scripts, download: (address, path) => copy.download(address, path) });
    }),
  );
}

/** Runs `work` on the talk. A browser is started only where the deck's scripts may have a say in it. */
export async function withTalk<Result>(
  job: ExportJob,
  work: (talk: Talk) => Promise<Result>,
): Promise<Result> {
  const { target, options, task } = job;
  const range = { rate: parseFrameRate(DEFAULT_FPS), from: stepName(options.from), to: stepName(options.to) };
  let hasBegun = false;
  const planned: Work<Result> = (talk) => {
    hasBegun = true;
    return work({
      ...talk,
      plan: planVideo({ ...talk.facts, queueMs: job.queueMs ?? talk.facts.queueMs }, range),
    });
  };
  const location = locationOf(target);
  const remarks: string[] = [];
  const deck =
    location &&
    (await deckFromBytes(location, await target.read(), {}, (remark) => remarks.push(remark)).catch(
      (error: unknown) => {
        // A script may make all the steps.
        if (!(error instanceof InputError)) throw error;
      },
    ));
  if (!deck || !isPlain(deck)) {
    try {
      return await fromPage(job, planned);
    } catch (error) {
      if (!deck || hasBegun || !(error instanceof InputError)) throw error;
      remarks.push(`going by the HTML alone, without what its scripts would add: ${error.message}`);
    }
  }
  remarks.forEach(task.warn);
  return planned(fromSource(location!, deck));
}
