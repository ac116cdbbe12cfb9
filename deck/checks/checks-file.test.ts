import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import {
  acceptStyles,
  addCase,
  checksBytes,
  type ChecksFile,
  checksFileName,
  type Pin,
  readChecks,
  removeCase,
} from './checks-file';

const SAMPLE = `{
  "version": 1,
  "cases": [
    // The brand's own red.
    {
      "name": "Café title",
      "step": "intro",
      "selector": "h1",
      "styles": { "color": "red", "font-weight": 700 },
    },
  ]
}
`;
const CAFE: Pin = {
  name: 'Café title',
  step: 'intro',
  selector: 'h1',
  styles: { color: 'red', 'font-weight': '700' },
};

const read = (text: string) => readChecks('talk.checks.json', Buffer.from(text));
const pinsOf = ({ cases }: ChecksFile): Pin[] =>
  cases.map(({ name, step, selector, styles }) => ({ name, step, selector, styles }));

test('is named after the deck', () => {
  expect(['talk.html', 'v1.2/my.talk.HTM', 'v1.2/talk'].map(checksFileName)).toEqual([
    'talk.checks.json',
    'v1.2/my.talk.checks.json',
    'v1.2/talk.checks.json',
  ]);
});

describe.each<[string, (text: string) => Buffer]>([
  ['UTF-8', (text) => Buffer.from(text)],
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16', (text) => iconv.encode(text, 'utf-16be', { addBOM: true })],
  ['UTF-16 with no mark', (text) => iconv.encode(text, 'utf-16le')],
])('a file with %s', (_name, encode) => {
  const file = readChecks('talk.checks.json', encode(SAMPLE));

  test('gives its cases and their lines', () => {
    expect(pinsOf(file)).toEqual([CAFE]);
    expect(file.cases[0]!.line).toBe(5);
  });

  test('changes only in the values that are accepted', () => {
    const differences = [{ property: 'color', expected: 'red', actual: 'rgb(0, 0, 255)' }];
    const accepted = checksBytes(acceptStyles(file, [{ case: 'Café title', differences }]));
    expect(Buffer.from(accepted)).toEqual(encode(SAMPLE.replace('"red"', '"rgb(0, 0, 255)"')));
  });

  test('takes a case in any script', () => {
    const pin = { ...CAFE, name: '标题 🎉' };
    expect(pinsOf(readChecks('', checksBytes(addCase(file, pin))))).toEqual([CAFE, pin]);
  });
});

test.each([
  ['"intro",', '"intro"', '8: expected a comma'],
  ['"intro"', "'intro'", `7: 'intro' is not JSON`],
  ['"h1"', '"h1', '8: expected a closing quote'],
  ['"h1"', '"#a\\:b"', '8: expected a backslash'],
  ['"step"', '"slide"', '7: unknown field "slide"'],
  ['"step": "intro",', '', '5: a case has no "step"'],
  ['"intro"', 'null', '7: "step" must be some text'],
  ['"font-weight"', '"color"', '9: "color" is there twice'],
  ['"color": "red", "font-weight": 700', '', '9: "styles" is empty'],
  [
    '"version": 1',
    '"version": 2, "pins": []',
    '2: this Impresario reads version 1 of the checks file, not 2',
  ],
  ['"version": 1,', '', '1: the file has no "version"'],
  ['  ]\n}', '  ]', '12: expected a closing }'],
  ['  ]', `${JSON.stringify(CAFE)}]`, '11: another case is named "Café title" too'],
  [SAMPLE, '', '1: the file is empty'],
  [SAMPLE, '[]', '1: the file must be an object'],
  [SAMPLE, '// nothing', '1: expected a value'],
  [SAMPLE, '[1,'.repeat(50_000), '1: brackets are nested too deeply'],
])('names the line of mistake %#', (right, wrong, message) => {
  expect(() => read(SAMPLE.replace(right, wrong))).toThrow(`talk.checks.json:${message}`);
});

test('does not guess a code page', () => {
  expect(() => readChecks('talk.checks.json', iconv.encode(SAMPLE, 'windows-1252'))).toThrow(
    'talk.checks.json:6: this line is not UTF-8',
  );
});

test('refuses a file past the limit', () => {
  expect(() => read(' '.repeat(3_000_000))).toThrow('larger than 2 MB');
});

test('a new file is plain, indented JSON', () => {
  const cases = [CAFE, { ...CAFE, name: 'Second' }];
  const { text } = cases.reduce(addCase, readChecks('talk.checks.json'));
  expect(text).toBe(`${JSON.stringify({ version: 1, cases }, null, 2)}\n`);
});

test('adding and removing cases keeps the others and the comments', () => {
  const words = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text === text.trim());
  const pin = fc.record({ name: words, step: words, selector: words, styles: fc.record({ color: words }) });
  const starts = [
    SAMPLE,
    SAMPLE.replace('},\n  ]', '} /* , */ // ,\n  ]'),
    '{"version":1,"cases":[// The brand\n]}',
  ];
  fc.assert(
    fc.property(fc.constantFrom(...starts), fc.array(fc.oneof(pin, fc.nat(3))), (start, changes) => {
      let file = read(start);
      let pins = pinsOf(file);
      for (const change of changes) {
        if (typeof change === 'number') {
          file = removeCase(file, pins[change]?.name ?? '');
          pins = pins.toSpliced(change, 1);
        } else if (!pins.some(({ name }) => name === change.name)) {
          file = addCase(file, change);
          pins = [...pins, change];
        }
      }
      expect(pinsOf(readChecks('', checksBytes(file)))).toEqual(pins);
      expect(file.text).toContain('// The brand');
    }),
    { seed: 9, numRuns: 300 },
  );
});
