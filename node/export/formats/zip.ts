import { readFile, realpath } from 'node:fs/promises';
import { packDeck } from '../../../deck/assets/zip';
import { InputError } from '../../../deck/input-error';
import { checkHasSteps, parseDeck } from '../../../deck/model/open';
import { bundlePath } from '../../../host/bundles';
import { diskAssets, toAssetPath } from '../../../host/files/disk-assets';
import { locateDeck } from '../../../host/files/locate-deck';
import { printable } from '../../../host/printable';
import { writeFileAtomic } from '../../../host/files/write-file';

/** Writes a zip of a deck and its files, and lists on standard error what it could not take along. */
export async function exportZip(argument: string, output: string): Promise<void> {
  const location = await locateDeck(argument);
  if (
    (await realpath(output).catch(() => '')) === (await realpath(location.archive?.path ?? location.path))
  ) {
    throw new InputError(`${output} is the deck itself; name another file`);
  }
  const bytes = await location.read();
  const parsed = parseDeck(bytes, { name: location.label });
  // A script may make all the steps of a root.
  if (!parsed.markup.root) checkHasSteps(parsed);
  const packed = await packDeck(toAssetPath(location.path), bytes, diskAssets(location), () =>
    readFile(bundlePath('play')),
  );
  await writeFileAtomic(output, packed.bytes);

  const files = `${packed.fileCount} ${packed.fileCount === 1 ? 'file' : 'files'}`;
  const lines = [
    `Wrote ${output} with ${files}. Unpack it and open ${packed.page}.`,
    ...packed.leftOut.flatMap(({ heading, addresses }) => [
      `${heading}:`,
      ...addresses.map((each) => `  ${each}`),
    ]),
  ];
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
}
