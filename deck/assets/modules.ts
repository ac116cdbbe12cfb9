/** What JavaScript modules import, and how a page's import map redirects it. */
import { type Import, parse } from 'es-module-lexer/js';

/** The `imports` of a page's import maps. */
export type ImportMap = Readonly<Record<string, string>>;

const NOT_BARE = /^(\.{0,2}\/|[a-z][a-z\d+.-]*:)/i;

/** The imports of a script, and its uses of `import.meta`. A script that cannot be read has none. */
export function importsIn(code: string): readonly Import[] {
  if (!/\b(import|export)\b/.test(code)) return [];
  try {
    return parse(code)[0];
  } catch {
    return [];
  }
}

export function readImportMap(json: string): ImportMap {
  try {
    const entries = Object.entries((JSON.parse(json) as { imports: object }).imports);
    return Object.fromEntries(entries.filter(([, address]) => typeof address === 'string'));
  } catch {
    return {};
  }
}

/** Whether a specifier is a name such as `three`, which means nothing without an import map. */
export function isBare(specifier: string): boolean {
  return !NOT_BARE.test(specifier);
}

/** The address, from the page, that an import map gives a bare specifier. */
export function mapSpecifier(specifier: string, map: ImportMap): string | undefined {
  const [key] = Object.keys(map)
    .filter((each) => each === specifier || (each.endsWith('/') && specifier.startsWith(each)))
    .sort((one, other) => other.length - one.length);
  return key === undefined ? undefined : map[key] + specifier.slice(key.length);
}
