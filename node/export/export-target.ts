import { realpath } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../../deck/input-error';
import { type DeckTarget, locationOf } from '../../host/server/served-deck';
import { requiredOutput } from '../task/option-values';
import { Task } from '../task/task';
import type { ExportFormat, ExportJob } from './job/format';
import type { ExportOptions, ExportResult } from './job/options';

const FORMATS = Object.values(
  import.meta.glob<ExportFormat>(['./formats/*.ts', '!**/*.test.ts'], { eager: true, import: 'format' }),
);

/** These hold the deck as it is. Someone who names a range must not send all of it unawares. */
const WHOLE_DECK = /^\.(zip|html?)$/;
const PAGE_FLAGS = ['from', 'to', 'substeps'] as const;

async function refuseDeckItself(target: DeckTarget, output: string): Promise<void> {
  const location = locationOf(target);
  if (!location) return;
  const own = await realpath(location.archive?.path ?? location.path);
  if ((await realpath(output).catch(() => '')) === own)
    throw new InputError(`${output} is the deck itself; name another file`);
}

/** `exportDeck`, for a deck that `locate` finds once the format is known. */
export async function exportTarget(
  locate: () => Promise<DeckTarget>,
  options: ExportOptions & Pick<ExportJob, 'queueMs'>,
): Promise<ExportResult> {
  const output = requiredOutput(options);
  const task = new Task(options);
  const extension = extname(output).toLowerCase();
  const format = FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (!format) {
    const endings = FORMATS.flatMap(({ extensions }) => extensions);
    const list = `${endings.slice(0, -1).join(', ')} or ${endings.at(-1)}`;
    throw new InputError(`cannot export to ${output}: the name must end in ${list}`);
  }
  const flag = PAGE_FLAGS.find((name) => options[name] !== undefined && options[name] !== false);
  if (flag && WHOLE_DECK.test(extension))
    throw new InputError(`--${flag}: a ${extension} file holds the whole deck`);
  const target = await locate();
  await refuseDeckItself(target, output);
  const written = await format.write({ target, options, extension, task, queueMs: options.queueMs });
  const { files = [output], summary, leftOut = [] } = written;
  const omissions = leftOut.flatMap(({ heading, addresses }) =>
    addresses.map((each) => `${heading}: ${each}`),
  );
  return { files, summary, leftOut, warnings: [...task.warnings, ...omissions] };
}
