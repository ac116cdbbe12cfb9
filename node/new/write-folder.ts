import { lstat, mkdir, open, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../../deck/input-error';
import { fitOverview } from '../../deck/layouts/overview';
import { openDeck } from '../../deck/model/open';
import { saveBytes } from '../../deck/model/save';
import { codeOf, fileError } from '../../host/files/file-error';
import { arranged } from '../deck/arrange';
import { parseChoice } from '../task/option-values';
import { pageFromMarkdown, readMarkdown } from './from-markdown';
import { Pictures } from './markdown/pictures';
import type { NewOptions, NewResult } from './options';
import { SLIDE_SIZE } from './page/fit';
import starter from './starter.md?raw';
import { styleSheet, THEMES } from './themes/themes';

const impressFile = (path: string): Promise<Buffer> =>
  readFile(createRequire(import.meta.url).resolve(`impress.js/${path}`));

/** Writes all of the files or none, and never over another. */
async function writeAll(files: ReadonlyMap<string, Uint8Array | string>): Promise<void> {
  const taken = (path: string): InputError =>
    new InputError(`${path} is there already, and nothing is overwritten: name another folder`);
  for (const path of files.keys()) if (await lstat(path).catch(() => undefined)) throw taken(path);
  const made: string[] = [];
  for (const [path, content] of files) {
    try {
      const folder = await mkdir(dirname(path), { recursive: true });
      if (folder) made.push(folder);
      const file = await open(path, 'wx');
      made.push(path);
      await file.writeFile(content).finally(() => file.close());
    } catch (error) {
      for (const each of made) await rm(each, { recursive: true, force: true });
      throw codeOf(error) === 'EEXIST'
        ? taken((error as NodeJS.ErrnoException).path ?? path)
        : fileError('write', path, error);
    }
  }
}

export async function writeFolder(folder: string, { from, theme, layout }: NewOptions): Promise<NewResult> {
  const chosen = parseChoice('--theme', theme, THEMES);
  const warnings = new Set<string>();
  const warn = (warning: string): void => void warnings.add(warning);
  const pictures = new Pictures(from ?? folder, folder);
  const page = await pageFromMarkdown(
    from === undefined ? starter : await readMarkdown(from),
    from ?? 'the example',
    pictures,
    warn,
  );

  let deck = openDeck(new TextEncoder().encode(page.html));
  const slides = deck.steps.slice(0, -1);
  if (layout !== undefined) {
    const even = {
      ...deck,
      steps: deck.steps.map((step) => ({ ...step, pose: { ...step.pose, scale: 1 } })),
    };
    deck = arranged(even, layout, { steps: slides.map(({ id }) => id) }, warn);
  }
  const files = new Map<string, Uint8Array | string>([
    ['index.html', saveBytes(fitOverview(deck, () => SLIDE_SIZE).deck)],
    ['style.css', styleSheet(chosen ?? THEMES.find((name) => name === page.theme) ?? THEMES[0])],
    ['impress.js', await impressFile('js/impress.js')],
    ['impress.js.LICENSE.txt', await impressFile('LICENSE')],
    ...pictures.files,
  ]);
  const paths = new Map([...files].map(([path, content]) => [join(folder, path), content]));
  await writeAll(paths);
  return {
    deck: join(folder, 'index.html'),
    files: [...paths.keys()],
    slides: page.slideCount,
    warnings: [...warnings],
  };
}
