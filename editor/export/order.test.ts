import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMATS } from './formats';
import { commandFor, outputName } from './order';

const format = (ending: string) => FORMATS.find((each) => each.ending === ending)!;

test('spells an order as the command', () => {
  const flags = { size: '640x360', mute: true, from: '-x' } as const;
  expect(commandFor({ format: format('mp4'), flags }, '-talk.html', false)).toBe(
    'impresario record ./-talk.html -o ./-talk.mp4 --size 640x360 --mute --from=-x',
  );
  expect(commandFor({ format: format('pdf'), flags: {} }, "Ada's.htm", true)).toBe(
    "impresario export 'Ada''s.htm' -o 'Ada''s.pdf'",
  );
  expect(outputName('talk.html', format('html'))).toBe('talk-standalone.html');
});

test('a shell reads any name and id back as it is', () => {
  const word = fc
    .string({ unit: fc.constantFrom(...'a é$`"\'\\;&|*?~!#(){}<>\n') })
    .map((text) => `x${text}`);
  const property = fc.property(word, word, (name, from) => {
    const command = commandFor({ format: format('pdf'), flags: { from } }, `${name}.html`, false);
    const read = execFileSync('sh', ['-c', `impresario() { printf '%s\\0' "$@"; }; ${command}`]).toString();
    expect(read.split('\0')).toEqual(['export', `${name}.html`, '-o', `${name}.pdf`, '--from', from, '']);
  });
  fc.assert(property, { seed: 18, numRuns: 40 });
});
