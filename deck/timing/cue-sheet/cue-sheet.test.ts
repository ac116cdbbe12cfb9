import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import type { Deck } from '../../model/deck';
import { openDeck } from '../../model/open';
import { saveBytes, saveText } from '../../model/save';
import { timelineOf, timingOf } from '../source-timeline';
import { applySheet, sheetOf } from './apply';
import { type Column, COLUMNS, SEPARATORS } from './columns';
import { readSheet } from './read';

function deckOf(...steps: string[]): Deck {
  const tags = steps.map((step) => `<div ${step.includes('class=') ? '' : 'class="step" '}${step}></div>`);
  return openDeck(
    Buffer.from(`<!doctype html><meta charset=utf-8><div id="impress">${tags.join('\n')}</div>`),
  );
}
const ABC = deckOf('id="a" data-x="0"', 'id="b" data-x="100"', 'id="c" data-x="200"');

function applied(sheet: string | Uint8Array, deck = ABC, columns?: Column[]): Deck {
  const bytes = typeof sheet === 'string' ? Buffer.from(sheet) : sheet;
  return openDeck(saveBytes(applySheet(deck, readSheet(bytes, timingOf(deck), { columns })).deck));
}
const durations = (...args: Parameters<typeof applied>) =>
  timelineOf(applied(...args)).slides.map((slide) => slide.durationMs);

describe('writing', () => {
  test('gives a mark, CRLF, quotes, and text that cannot run as a formula', () => {
    const deck = deckOf(
      `id="a" title='Say "hi", then; go' data-x="-1.5"`,
      'id="-b" title="=1+1" class="step skip"',
    );
    expect(sheetOf(deck)).toBe(
      '\ufeffid,title,x,y,z,rotateX,rotateY,rotateZ,scale,start,duration\r\n' +
        'a,"Say ""hi"", then; go",-1.5,0,0,0,0,0,1,0,5\r\n' +
        "'-b,'=1+1,-1.5,0,0,0,0,0,1,,5\r\n",
    );
  });

  test('takes columns, a separator, decimal commas and no header', () => {
    const format = {
      columns: ['duration', 'id'],
      separator: ';',
      header: false,
      decimalComma: true,
    } as const;
    expect(sheetOf(deckOf('id="a" data-duration="2500"'), format)).toBe('\ufeff2,5;a\r\n');
  });

  test('and reading it back changes no byte', () => {
    const number = fc
      .integer({ min: -3_000_000, max: 3_000_000 })
      .chain((n) => fc.constantFrom(n / 1000, n / 7));
    const step = fc
      .tuple(
        fc.constantFrom('', 'id="start"', 'id="title"', 'id="x"', 'id="=é"', 'id="1"', `id="'q"`, 'id="a,b"'),
        fc.constantFrom('', 'title="Duration"', `title='a,"b";\tc'`, 'title="@x"', `title='x, "y" , z'`),
        fc.constantFrom('', 'class="step skip"', 'class="step stop"', 'data-goto="0"', 'data-goto="3"'),
        fc.constantFrom('', 'data-autoplay="1.2345"', 'data-autoplay="0"', 'data-duration="1250"'),
        number.map((x) => `data-rel-x="${x}" data-rotate="${x}"`),
        fc.constantFrom('', 'data-scale="1.125"', 'data-scale="0.00012345678"'),
      )
      .map((parts) => parts.join(' '));
    const format = fc.record({
      columns: fc.shuffledSubarray([...COLUMNS], { minLength: 1 }),
      separator: fc.constantFrom(...Object.values(SEPARATORS)),
      header: fc.boolean(),
      decimalComma: fc.boolean(),
    });
    const property = fc.property(fc.array(step, { minLength: 1, maxLength: 6 }), format, (steps, chosen) => {
      const deck = deckOf(...steps);
      const sheet = sheetOf(deck, chosen);
      fc.pre(sheet.trim() !== '');
      expect(saveText(applied(sheet, deck, chosen.header ? undefined : chosen.columns))).toBe(
        deck.markup.text,
      );
    });
    fc.assert(property, { seed: 6, numRuns: 1500 });
  });
});

describe('reading', () => {
  test.each([
    'id,duration\na,2.5\nc,90',
    'ID ; Duration (s)\r\na;2,5\r\nc;1:30\r\n',
    'id\tduration\ra\t2,5 s\rc\t1.5 min',
    'sep=;\nid;duration\na;2.5\nc;90',
    'My talk,,\n\nDuration,Notes, id\n"2,5", "hello, you", a\n,,\n,,b\n90,,c\n\n',
    'Duration\n\nid,duration (ms)\nc,90000\na,2500',
    'Slide,Duration\nc,0:01:30\na,0:00:02.5',
    'duration\n2,5\n\n90',
    'duration\n2.5\n\n5\n\n90\n',
    'title,start,duration\nx,7,2.5\ny,8,\nz,9,90',
    '```csv\nid,duration\na,2.5\nc,90\n```\n',
    'a,,,,,,,,,,2.5\nc,,,,,,,,,,90',
  ])('understands %j', (sheet) => expect(durations(sheet)).toEqual([2500, 5000, 90_000]));

  test('takes start where there is no duration, in the order of play', () => {
    expect(durations('id,start\nc,1:00\na,0\nb,2.5')).toEqual([2500, 57_500, 5000]);
    expect(durations('id,start\nc,12')).toEqual([5000, 7000, 5000]);
  });

  test.each([
    ['id,x\na,"1,234.5"', 1234.5],
    ['id;x\na;1.234,5', 1234.5],
    ['id;x\na;−1\u00a0234,5', -1234.5],
    ["id;x\na;1'234.5", 1234.5],
    ['id;x\na;1,234', 1.234],
    ['id,x\na,1.234', 1.234],
    ['id,x,y\na,"1,234",0.5', 1234],
    ['id;x;y\na;1.234;0,5', 1234],
    ['id,x\na,1.5E+03', 1500],
    ['id,x\na,20px', 20],
  ])('reads the number in %j', (sheet, x) => {
    expect(applied(sheet).steps.map((step) => step.pose.x)).toEqual([x, 100, 200]);
  });

  test.each([
    ['utf8', 'größe'],
    ['utf16', 'größe'],
    ['utf16le', '日本'],
    ['utf16be', 'größe'],
    ['win1252', 'œuvre€'],
    ['win1251', 'начало'],
    ['macintosh', 'größe'],
    ['cp850', 'größe'],
    ['shiftjis', '表紙'],
    ['gbk', '封面'],
  ])('finds an id in %s', (encoding, id) => {
    const sheet = iconv.encode(`id;title;duration\r\n${id};${id};2\r\n`, encoding);
    expect(durations(sheet, deckOf('id="a"', `id="${id}"`))).toEqual([5000, 2000]);
  });

  test('finds an id in UTF-8 that has a stray byte in a title', () => {
    const sheet = Buffer.concat([Buffer.from('id,duration,title\ngröße,2,caf'), Buffer.of(0xe9)]);
    expect(durations(sheet, deckOf('id="größe"'))).toEqual([2000]);
  });

  test('keeps a stated duration when the move that autoplay waits for gets longer', () => {
    const deck = deckOf('id="a"', 'id="b" data-x="9" data-autoplay="2"');
    expect(durations('id,scale,duration\nb,2,3', deck)).toEqual([5000, 3000]);
  });

  test('says which columns it ignored', () => {
    expect(readSheet('id,x,lenght\na,1,2', timingOf(ABC)).notes).toEqual(['ignored the column "lenght"']);
  });

  test.each([
    ['id,duration\na,1\n\nB,2', 'row 4, column A (id): the deck has no step "B"; it has "b"'],
    ['id,duration\na,1\na,2', 'row 3, column A (id): "a" is in row 2 already'],
    ['id,duration\n,1', 'row 2, column A (id): the row has values but no id'],
    ['Talk\nid,duration\na,soon', 'row 3, column B (duration): "soon" is not a time'],
    ['id,duration\na,-1', 'row 2, column B (duration): "-1" is not a time'],
    ['id,duration\na,1:75', 'row 2, column B (duration): "1:75" is not a time'],
    ['id,duration\na,90000', 'row 2, column B (duration): duration must be at most 24 hours'],
    ['id,x\na,0x10', 'row 2, column B (x): "0x10" is not a number'],
    ['id,scale\na,0', 'row 2, column B (scale): scale must be above 0'],
    ['id,x\na,"1,200"', 'row 2, column B (x): "1,200" can mean 1.2 or 1200'],
    ['id;x\na;1.200', 'row 2, column B (x): "1.200" can mean 1.2 or 1200'],
    ['id,duration\na,01:30:00', 'row 2, column B (duration): "01:30:00" may be m:ss'],
    ['id,duration\na,2,5', 'row 2, column C: "5" is under no header'],
    ['id,x,X\na,1,2', 'row 1, column C (X): there is a column for x already'],
    ['id,title,x\na,"open,1\nb,,2', 'row 2, column B (title): a quotation mark is not closed'],
    ['id,start\nb,9\nc,4', 'row 3, column B (start): "4" is earlier than the slide before it'],
    ['duration\n1\n2\n3\n4', 'row 5, column A (duration): the deck has only 3 steps'],
    ['duration\n1\n\n\n4', 'row 3, column A (duration): an empty row may or may not stand for a step'],
    ['id,lenght\na,1', 'row 1: unknown column "lenght"'],
    ['a,1\nb,2', 'row 1: there is no header'],
    ['\n,,\n', 'the sheet is empty'],
    ['PK\x03\x04', 'this is a workbook'],
  ])('refuses %j', (sheet, message) => expect(() => applied(sheet)).toThrow(message));

  test('refuses a code page that could name either of two steps', () => {
    const sheet = iconv.encode('id,duration\né,1', 'win1252');
    expect(() => applied(sheet, deckOf('id="é"', 'id="й"'))).toThrow(
      'row 2, column A (id): this is "é" or "й"',
    );
  });

  test('refuses a sheet past the limit', () => {
    expect(() => applied(new Uint8Array(6 * 2 ** 20))).toThrow('at most 5 MB');
  });
});
