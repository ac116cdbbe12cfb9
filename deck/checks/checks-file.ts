import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { decodeStrictly, fromByteString, toByteString } from '../source/charsets';
import { decodeSource, type Source } from '../source/encoding';
import { InputError } from '../input-error';
import { applySplices, type Splice } from '../source/splice';

/** Computed values by CSS property. */
export type Styles = Readonly<Record<string, string>>;

/** How one element of a step is meant to look. */
export interface Pin {
  readonly name: string;
  /** The step's id. */
  readonly step: string;
  /** Finds the element inside the step; `:scope` is the step itself. */
  readonly selector: string;
  readonly styles: Styles;
}

/** A pin as it is written in a checks file. */
export interface PinnedCase extends Pin {
  readonly line: number;
  readonly node: Node;
}

/** A `talk.checks.json`. Every change gives a new one, with the author's comments and layout kept. */
export interface ChecksFile extends Source {
  /** What to call it in messages. */
  readonly name: string;
  readonly cases: readonly PinnedCase[];
  readonly casesNode: Node;
}

export interface Difference {
  readonly property: string;
  readonly expected: string;
  readonly actual: string;
}

/** How a run found a case, by its name, to differ from the deck. */
export interface Mismatch {
  readonly case?: string;
  readonly differences?: readonly Difference[];
}

export const MAX_CHECKS_MB = 2;
const VERSION = 1;
const UTF_16_MARKS = [
  [0xfe, 0xff],
  [0xff, 0xfe],
];
const EMPTY = `{\n  "version": ${VERSION},\n  "cases": []\n}\n`;

/** What the parser wanted, by its error code. */
const EXPECTED: Record<number, string> = {
  3: 'a name in double quotes',
  4: 'a value',
  5: 'a colon',
  6: 'a comma',
  7: 'a closing }',
  8: 'a closing ]',
  9: 'the end of the file',
  11: 'the end of the comment',
  12: 'a closing quote',
  15: 'a backslash to be written twice',
};

/** `talk.checks.json` for `talk.html`. Works on a whole path too. */
export function checksFileName(deckName: string): string {
  return `${deckName.replace(/\.[^./\\]+$/, '')}.checks.json`;
}

/** Throws where a checks file of this size is past the limit. */
export function checkChecksSize(name: string, byteCount: number): void {
  if (byteCount > MAX_CHECKS_MB * 2 ** 20) {
    throw new InputError(`${name} is larger than ${MAX_CHECKS_MB} MB, which is the limit`);
  }
}

function parseChecks(name: string, { text, codec }: Source): ChecksFile {
  const lineStarts = Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index);
  const lineAt = (offset: number): number => lineStarts.findLastIndex((start) => start < offset) + 2;
  const fail = ({ offset }: { offset: number }, cause: string): never => {
    throw new InputError(`${name}:${lineAt(offset)}: ${cause}`);
  };
  /** An object's values by name. With `names`, it must have just those. */
  const fields = (node: Node, what: string, names?: string[]): Map<string, Node> => {
    if (node.type !== 'object') fail(node, `${what} must be an object in { }`);
    const found = new Map<string, Node>();
    for (const { children } of node.children!) {
      const [key, value] = children as [Node, Node];
      if (found.has(key.value)) fail(key, `"${key.value}" is there twice`);
      if (names?.includes(key.value) === false)
        fail(key, `unknown field "${key.value}": use ${names.join(', ')}`);
      found.set(key.value, value);
    }
    for (const each of names ?? []) if (!found.has(each)) fail(node, `${what} has no "${each}"`);
    return found;
  };
  const words = (node: Node, field: string): string =>
    (/string|number/.test(node.type) && String(node.value).trim()) ||
    fail(node, `"${field}" must be some text in double quotes`);

  const errors: ParseError[] = [];
  let root: Node;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true })!;
  } catch {
    // The parser calls itself once for each level.
    return fail({ offset: 0 }, 'brackets are nested too deeply');
  }
  const [error] = errors;
  if (error) {
    const expected = EXPECTED[error.error];
    const found = text.slice(error.offset, error.offset + Math.min(error.length, 30));
    fail(error, expected ? `expected ${expected}` : `${found} is not JSON: text goes in "double quotes"`);
  }
  // A later version may have other fields, so the version is what to complain of.
  const version = fields(root, 'the file').get('version');
  if (version && String(version.value) !== String(VERSION)) {
    fail(version, `this Impresario reads version ${VERSION} of the checks file, not ${version.value}`);
  }
  const casesNode = fields(root, 'the file', ['version', 'cases']).get('cases')!;
  if (casesNode.type !== 'array') fail(casesNode, '"cases" must be a list in [ ]');

  const names = new Set<string>();
  const cases = casesNode.children!.map((node): PinnedCase => {
    const own = fields(node, 'a case', ['name', 'step', 'selector', 'styles']);
    const read = (field: string): string => words(own.get(field)!, field);
    const styles = [...fields(own.get('styles')!, '"styles"')];
    if (styles.length === 0) fail(own.get('styles')!, '"styles" is empty, so the case could never fail');
    if (names.has(read('name'))) fail(own.get('name')!, `another case is named "${read('name')}" too`);
    names.add(read('name'));
    return {
      name: read('name'),
      step: read('step'),
      selector: read('selector'),
      styles: Object.fromEntries(styles.map(([property, value]) => [property, words(value, property)])),
      line: lineAt(node.offset),
      node,
    };
  });
  return { name, text, codec, cases, casesNode };
}

/**
 * Reads a checks file: JSON in UTF-8 or UTF-16, with comments and trailing commas allowed. Without `bytes` it is
 * a new one. Throws an `InputError` that names the line of a mistake.
 */
export function readChecks(name: string, bytes: Uint8Array = new TextEncoder().encode(EMPTY)): ChecksFile {
  checkChecksSize(name, bytes.length);
  // JSON starts with an ASCII character, so a zero beside it tells UTF-16 that has no byte-order mark.
  const mark = UTF_16_MARKS[bytes.subarray(0, 2).indexOf(0)] ?? [];
  const { text, codec } = decodeSource(mark.length > 0 ? Uint8Array.from([...mark, ...bytes]) : bytes);
  if (!text.trim()) throw new InputError(`${name}:1: the file is empty: restore it, or delete it`);
  // JSON cannot declare a code page, and a guess would garble ids and font names without a word.
  const lines = codec.name.startsWith('utf-16') ? [] : toByteString(bytes).split(/\r\n?|\n/);
  const odd = lines.findIndex((line) => decodeStrictly(fromByteString(line), 'utf-8') === undefined);
  if (odd >= 0) throw new InputError(`${name}:${odd + 1}: this line is not UTF-8: save the file as UTF-8`);
  const encode = (whole: string): Uint8Array<ArrayBuffer> => codec.encode(whole).slice(mark.length);
  return parseChecks(name, { text, codec: { ...codec, encode } });
}

export function checksBytes({ codec, text }: ChecksFile): Uint8Array<ArrayBuffer> {
  return codec.encode(text);
}

const endOf = (node: Node): number => node.offset + node.length;

function edited(file: ChecksFile, splices: Splice[]): ChecksFile {
  return parseChecks(file.name, { codec: file.codec, text: applySplices(file.text, splices) });
}

/** Adds a case at the end, in the file's own indentation and line ends. Throws if its name is taken. */
export function addCase(file: ChecksFile, { name, step, selector, styles }: Pin): ChecksFile {
  if (file.cases.some((other) => other.name === name.trim())) {
    throw new InputError(`another case is named "${name}" already`);
  }
  const lineEnd = /\r\n?|\n/.exec(file.text)?.[0] ?? '\n';
  const indent = /^[ \t]+(?=")/m.exec(file.text)?.[0] ?? '  ';
  const written = `\n${JSON.stringify({ name, step, selector, styles }, null, indent)}`;
  const text = written.replaceAll('\n', lineEnd + indent + indent);
  const last = file.cases.at(-1);
  if (last) return edited(file, [{ start: endOf(last.node), end: endOf(last.node), text: `,${text}` }]);
  const start = file.casesNode.offset + 1;
  return edited(file, [
    { start, end: start, text: file.text[start] === ']' ? text + lineEnd + indent : text },
  ]);
}

/** Takes out the case of this name, if there is one. */
export function removeCase(file: ChecksFile, name: string): ChecksFile {
  const index = file.cases.findIndex((pinned) => pinned.name === name);
  const node = file.cases[index]?.node;
  if (!node) return file;
  const commaAfter = (after?: Node): Splice[] => {
    const gap = after && /^(?:\s|\/\/.*$|\/\*(?:(?!\*\/)[^])*\*\/)*,/my.exec(file.text.slice(endOf(after)));
    const end = gap && endOf(after) + gap[0].length;
    return end ? [{ start: end - 1, end, text: '' }] : [];
  };
  const [comma] = [...commaAfter(node), ...commaAfter(file.cases[index - 1]?.node)];
  // The line end before it may be what closes a comment.
  const before = file.text.slice(0, node.offset);
  const start = /\/\/.*$/.test(before.trimEnd()) ? node.offset : before.trimEnd().length;
  return edited(file, [{ start, end: endOf(node), text: '' }, ...(comma ? [comma] : [])]);
}

/** Makes the actual values the expected ones, and changes nothing else. A value that is gone is not accepted. */
export function acceptStyles(file: ChecksFile, mismatches: readonly Mismatch[]): ChecksFile {
  const splices = file.cases.flatMap(({ name, node }) => {
    const styles = node.children!.find((field) => field.children![0]!.value === 'styles')!.children![1]!;
    const differences = mismatches.find((mismatch) => mismatch.case === name)?.differences;
    return styles.children!.flatMap(({ children }) => {
      const [key, value] = children as [Node, Node];
      const actual = differences?.find(({ property }) => property === key.value)?.actual;
      return actual ? [{ start: value.offset, end: endOf(value), text: JSON.stringify(actual) }] : [];
    });
  });
  return edited(file, splices);
}
