import { readFile } from 'node:fs/promises';
import { packDeck } from '../../../deck/assets/zip';
import { checkHasSteps, parseDeck } from '../../../deck/model/open';
import { bundlePath } from '../../../host/bundles';
import { diskAssets, toAssetPath } from '../../../host/files/disk-assets';
import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';

/** A zip of a deck and its files. */
export const format: ExportFormat = {
  extensions: ['.zip'],
  async write({ target, options: { output } }) {
    const bytes = await target.read();
    const parsed = parseDeck(bytes, { name: target.label });
    // A script may make all the steps of a root.
    if (!parsed.markup.root) checkHasSteps(parsed);
    const packed = await packDeck(toAssetPath(target.path), bytes, diskAssets(target), () =>
      readFile(bundlePath('play')),
    );
    await writeFileAtomic(output, packed.bytes);
    const files = `${packed.fileCount} ${packed.fileCount === 1 ? 'file' : 'files'}`;
    return {
      summary: `Wrote ${output} with ${files}. Unpack it and open ${packed.page}.`,
      leftOut: [...packed.leftOut],
    };
  },
};
