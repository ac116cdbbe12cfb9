import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { formatCsv, parseCsv } from './csv';

const cell = fc.string({ unit: fc.constantFrom(...'a1é文 ",;|\t\n') }).map((text) => text.trim());
const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 4 });
const separator = fc.constantFrom(',', ';', '\t', '|');

test('reads what Papa Parse writes, and writes what it reads', () =>
  fc.assert(
    fc.property(table, separator, fc.boolean(), (rows, delimiter, quotes) => {
      expect(parseCsv(Papa.unparse(rows, { delimiter, quotes }), delimiter)).toEqual({ rows });
      const written = formatCsv(rows, delimiter).slice(0, -2);
      expect(Papa.parse(written, { delimiter, newline: '\r\n' }).data).toEqual(rows);
    }),
    { seed: 1, numRuns: 1000 },
  ));

test.each([
  ['a, "b,c" ,5" disk', [['a', 'b,c', '5" disk']], undefined],
  ['a\nb,"c\nd', [['a'], ['b', '"c'], ['d']], { row: 1, column: 1 }],
  ['"a"b,c', [['"a"b', 'c']], { row: 0, column: 0 }],
])('reads %j', (text, rows, broken) => expect(parseCsv(text, ',')).toEqual({ rows, broken }));
