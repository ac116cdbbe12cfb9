import { mkdir, open, readFile, rm, stat } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { codeOf, fileError } from '../../../host/files/file-error';
import { readBody, Refusal, type RouteCall } from '../../../host/server/route';

/** A kind of file that the editor can have stored beside the deck. */
export interface UploadKind {
  /** Names a file whose own name is of no use. */
  readonly noun: string;
  readonly limitMb: number;
  /** The extensions that fit these bytes, the usual one first. Nothing where they are not of this kind. */
  extensionsOf(bytes: Uint8Array): string[] | undefined;
  readonly refusal: string;
  /** Whether a file of that name with the very same bytes stands in for a new one. */
  readonly reusesCopy?: boolean;
}

const MAX_STEM_CHARACTERS = 50;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** What is left of a name once it is a plain, visible file name on every system. */
function stemOf(name: string, noun: string): string {
  const plain = name
    .replace(/^[^]*[\\/]/, '')
    .replace(/\.[^.]*$/, '')
    .replace(/[\p{Cc}<>:"|?*]/gu, '-')
    .replace(/^[.\s]+/, '');
  const stem = [...plain].slice(0, MAX_STEM_CHARACTERS).join('').trimEnd();
  return RESERVED_ON_WINDOWS.test(stem) ? `${noun}-${stem}` : stem || noun;
}

async function holds(path: string, bytes: Buffer): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  return found?.isFile() === true && found.size === bytes.length && bytes.equals(await readFile(path));
}

/** Writes a file unless there is one of that name. Tells whether it did. */
async function writeNew(path: string, name: string, bytes: Buffer): Promise<boolean> {
  const file = await open(path, 'wx').catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw fileError('write', name, error);
  });
  if (!file) return false;
  try {
    await file.writeFile(bytes).finally(() => file.close());
    return true;
  } catch (error) {
    await rm(path, { force: true });
    throw fileError('write', name, error);
  }
}

/**
 * Stores a request's body in the deck's folder, or in `subfolder` of it, under the name in its query: as
 * `stem-2.ext` and so on where that is taken. Gives its path from the deck's folder.
 */
export async function storeUpload(
  { request, query, location, live }: RouteCall,
  kind: UploadKind,
  subfolder = '',
): Promise<{ name: string }> {
  const bytes = await readBody(request, kind.limitMb);
  const extensions = kind.extensionsOf(bytes);
  if (!extensions) throw new Refusal(415, kind.refusal);
  const givenName = query.get('name') ?? '';
  const given = extname(givenName).slice(1);
  const extension = extensions.includes(given.toLowerCase()) ? given : extensions[0]!;
  const stem = (subfolder && `${subfolder}/`) + stemOf(givenName, kind.noun);
  const folder = dirname(location.path);
  return live.inTurn(async () => {
    await location.archive?.refresh();
    await mkdir(join(folder, subfolder), { recursive: true }).catch((error: unknown) => {
      throw fileError('write', `the folder ${subfolder}`, error);
    });
    for (let count = 1; ; count++) {
      const name = `${stem}${count > 1 ? `-${count}` : ''}.${extension}`;
      const path = join(folder, name);
      if (!(await writeNew(path, name, bytes)) && !(kind.reusesCopy && (await holds(path, bytes)))) continue;
      await location.archive?.store(path, bytes);
      return { name };
    }
  });
}
