/** What JavaScript modules import, and how a page's import map redirects it. */

/** The `imports` of a page's import maps. */
export type ImportMap = Readonly<Record<string, string>>;

const NOT_BARE = /^(\.{0,2}\/|[a-z][a-z\d+.-]*:)/i;

const PLAIN_IMPORT = /(\bfrom\s*|\bimport\s*(?:\(\s*)?)(["'])([^"'\n]{1,300}\.m?js)\2/g;

/** An import, or a use of `import.meta`. The offsets hold the specifier, without its quotes unless it is `dynamic`. */
export interface Import {
  readonly type: 'static' | 'reexport-star' | 'dynamic' | 'import-meta';
  readonly specifier: string | null | undefined;
  /** Whether the specifier is a template with parts that are filled in. */
  readonly glob?: boolean;
  readonly start: number;
  readonly end: number;
}

/** The `parse` of es-module-lexer, which is too large for the editor's script. */
export type ModuleLexer = (code: string) => readonly [readonly Import[], unknown, unknown, boolean];

/** Without a lexer, only the imports that spell out a script's name are found. */
export function importsIn(code: string, lex?: ModuleLexer): readonly Import[] {
  if (!/\b(import|export)\b/.test(code)) return [];
  try {
    if (lex) return lex(code)[0];
  } catch {
    return [];
  }
  return Array.from(code.matchAll(PLAIN_IMPORT), ({ index, 1: before, 3: specifier }) => {
    const start = index + before!.length + 1;
    return { type: 'static', specifier, start, end: start + specifier!.length };
  });
}

/** Whether a script can only run as a module. */
export function isModule(code: string, lex?: ModuleLexer): boolean {
  try {
    return lex ? lex(code)[3] : /^(export\s|import\s*["'{*])/m.test(code);
  } catch {
    return false;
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
