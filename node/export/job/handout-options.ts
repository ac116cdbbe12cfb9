import { parseDeck } from '../../../deck/model/open';
import { bundlePath } from '../../../host/bundles';
import { DEFAULT_TIMEOUT_MS } from '../../../host/deadline';
import { parseSize } from '../../../host/files/read-deck';
import { whileServed } from '../../../host/server/served-deck';
import type { HandoutOptions } from '../../../recorder/handout/handout';
import { checkSize } from '../../../recorder/settings';
import { browserSettings, stepName } from '../../task/option-values';
import type { ExportJob } from './format';

/** Runs an export that shows the deck in a browser, which is served for as long as that takes. */
export async function withHandoutOptions<Result>(
  { target, options, task }: ExportJob,
  work: (options: HandoutOptions) => Promise<Result>,
): Promise<Result> {
  const size = options.size === undefined ? undefined : checkSize(parseSize('--size', options.size));
  const settings = {
    ...browserSettings(options),
    ...{ size, substeps: options.substeps, notes: options.notes },
    from: stepName(options.from),
    to: stepName(options.to),
    sourceRoot: size
      ? undefined
      : parseDeck(await target.read(), { name: target.label }).markup.root?.attributes,
    signal: task.signal,
    script: bundlePath('record'),
    timeoutMs: DEFAULT_TIMEOUT_MS,
    onProgress: (page, pages) => task.report(page / pages, `page ${page + 1} of ${pages}`),
    onWarning: task.warn,
  } satisfies Partial<HandoutOptions>;
  return whileServed(target, task.warn, (url) => work({ ...settings, url }));
}
