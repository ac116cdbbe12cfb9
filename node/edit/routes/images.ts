import { open, rm } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { imageExtensionsOf, MAX_IMAGE_MB, NOT_AN_IMAGE } from '../../../deck/assets/images';
import { codeOf, fileError } from '../../../host/files/file-error';
import { readBody, Refusal, type Route } from '../../../host/server/route';

const MAX_STEM_CHARACTERS = 50;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** What is left of a name once it is a plain, visible file name on every system. */
function stemOf(name: string): string {
  const plain = name
    .replace(/^[^]*[\\/]/, '')
    .replace(/\.[^.]*$/, '')
    .replace(/[\p{Cc}<>:"|?*]/gu, '-')
    .replace(/^[.\s]+/, '');
  const stem = [...plain].slice(0, MAX_STEM_CHARACTERS).join('').trimEnd();
  return RESERVED_ON_WINDOWS.test(stem) ? `image-${stem}` : stem || 'image';
}

/** Writes `stem.ext`, or `stem-2.ext` and so on where that is taken, and gives the name. */
async function writeNew(folder: string, stem: string, extension: string, bytes: Buffer): Promise<string> {
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ''}.${extension}`;
    const file = await open(join(folder, name), 'wx').catch((error: unknown) => {
      if (codeOf(error) !== 'EEXIST') throw fileError('write', name, error);
    });
    if (!file) continue;
    try {
      await file.writeFile(bytes).finally(() => file.close());
      return name;
    } catch (error) {
      await rm(join(folder, name), { force: true });
      throw fileError('write', name, error);
    }
  }
}

export const routes: Route[] = [
  {
    method: 'POST',
    name: 'images',
    async handle({ request, query, location, live }) {
      const bytes = await readBody(request, MAX_IMAGE_MB);
      const extensions = imageExtensionsOf(bytes);
      if (!extensions) throw new Refusal(415, NOT_AN_IMAGE);
      const givenName = query.get('name') ?? '';
      const given = extname(givenName).slice(1);
      const extension = extensions.includes(given.toLowerCase()) ? given : extensions[0]!;
      const folder = dirname(location.path);
      return live.inTurn(async () => {
        await location.archive?.refresh();
        const name = await writeNew(folder, stemOf(givenName), extension, bytes);
        await location.archive?.store(join(folder, name), bytes);
        return { name };
      });
    },
  },
];
