import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { browserEncoding, decodeSource } from './encoding';

const SAMPLES = {
  'utf-8': 'Grüße 🎉',
  'windows-1252': 'Café – “déjà vu” €',
  'windows-1251': 'Привет',
  'koi8-r': 'Привет',
  'iso-8859-2': 'Zażółć',
  'iso-8859-7': 'Καλημέρα',
  shift_jis: '表示ソフト',
  'euc-jp': '表示ソフト',
  'euc-kr': '안녕하세요',
  gbk: '演示文稿',
  gb18030: '演示 🎉',
  big5: '許功蓋',
};

const declaring = (encoding: string) =>
  `<meta http-equiv="Content-Type" content="text/html; charset=${encoding}">`;

test.each(Object.entries(SAMPLES))('%s is read, and written back', (encoding, sample) => {
  const bytes = iconv.encode(declaring(encoding) + sample, encoding);
  const { text, codec } = decodeSource(bytes);
  expect(text).toBe(declaring(encoding) + sample);
  expect(Buffer.from(codec.encode(text))).toEqual(bytes);
});

test('any bytes come back as they were, whatever they are declared to be', () => {
  const starts = [...Object.keys(SAMPLES), 'iso-2022-jp', 'utf-16', 'nonsense'].map((name) =>
    Buffer.from(declaring(name)),
  );
  const marks = ['', 'efbbbf', 'fffe', 'feff', 'ef9c81', '1b2442'].map((hex) => Buffer.from(hex, 'hex'));
  fc.assert(
    fc.property(fc.constantFrom(...starts, ...marks), fc.uint8Array({ maxLength: 40 }), (start, rest) => {
      const bytes = Buffer.concat([start, rest]);
      const { text, codec } = decodeSource(bytes);
      expect(Buffer.from(codec.encode(text))).toEqual(bytes);
    }),
    { seed: 4, numRuns: 2000 },
  );
});

test.each([
  ['an encoding that lacks them', Buffer.from(declaring('latin1')), 'é&#1078;&#127881;'],
  ['a file that declares none', Buffer.from('<p>plain'), '&#233;&#1078;&#127881;'],
  [
    'a file that is declared wrongly',
    Buffer.from(`${declaring('utf-8')}Año`, 'latin1'),
    '&#233;&#1078;&#127881;',
  ],
  ['UTF-8', Buffer.from(declaring('utf-8')), 'éж🎉'],
])('new characters in %s', (_kind, bytes, written) =>
  expect(decodeSource(bytes).codec.writable('éж🎉')).toBe(written),
);

test('a character that the file does not hold yet is written in its encoding', () => {
  const { codec } = decodeSource(Buffer.from(declaring('gbk')));
  expect(Buffer.from(codec.encode(codec.writable('文')))).toEqual(iconv.encode('文', 'gbk'));
});

test('bytes that are not what the file declares read as their likeliest characters', () => {
  const { text, codec } = decodeSource(Buffer.from(`${declaring('utf-8')}Año`, 'latin1'));
  expect(codec.readable(text)).toContain('Año');
});

test('Japanese in ISO-2022-JP is not taken for markup', () => {
  const { text, codec } = decodeSource(Buffer.from(`${declaring('iso-2022-jp')}\x1b$B<B9T\x1b(B`));
  expect(text.lastIndexOf('<')).toBe(0);
  expect(codec.readable(text)).toContain('実行');
});

test('a declaration in a comment does not count, and a guess does where there is none', () =>
  expect(
    decodeSource(iconv.encode(`<!-- ${declaring('gbk')} -->Привет`, 'koi8-r'), () => 'KOI8-R').text,
  ).toContain('Привет'));

test.each([
  ['<!-- <meta charset="koi8-r"> --><meta charset=gbk>', 'gbk'],
  ['<!--><meta charset=gbk>', 'gbk'],
  ['<meta name="description" content="Why charset=koi8-r hurts"><meta charset="gbk">', 'gbk'],
  ['<meta content="text/html; charset=koi8-r"><meta charset="gbk">', 'gbk'],
  [`<META CONTENT="text/html;CHARSET = 'gbk'" HTTP-EQUIV=Content-Type>`, 'gbk'],
  ['<meta charset="nonsense"><meta charset=" GB2312 "><meta charset="koi8-r">', 'gbk'],
  ['<meta/charset=gbk charset=koi8-r>', 'gbk'],
  ['<html title="<meta charset=koi8-r>"><meta data-x=">" charset=gbk>', 'gbk'],
  ['<title><meta charset=koi8-r></title><script>"<meta charset=koi8-r>"</script><meta charset=gbk>', 'gbk'],
  ['<html title="<!--"><meta charset=gbk>', 'gbk'],
  [`<style>${' '.repeat(70_000)}</style><meta charset=gbk>`, 'gbk'],
  ['<?xml version="1.0" encoding="gbk"?><html>', 'gbk'],
  ['<?xml version="1.0" encoding="koi8-r"?><meta charset=gbk>', 'gbk'],
  ['<meta charset=x-user-defined>', 'windows-1252'],
  ['<meta charset=iso-8859-16>', 'iso-8859-16'],
  ['<meta charset=utf-16>', 'utf-8'],
])('the model and the server agree on the declaration, case %#', (head, name) => {
  const bytes = Buffer.from(`${head}\xce\xc4`, 'latin1');
  expect([decodeSource(bytes).codec.name, browserEncoding(bytes)]).toEqual([name, name]);
});

test('UTF-8 that only a comment declares is served as UTF-8', () =>
  expect(browserEncoding(Buffer.from('<!-- <meta charset="utf-8"> -->café'))).toBe('utf-8'));

test.each([
  ['euc-kr', '8c63b9e6', '똠방'],
  ['gbk', '81308130a2e3', '\x80€'],
  ['big5', '8740', '䏰'],
  ['koi8-u', 'ae', 'ў'],
  ['windows-1255', 'ca', '\u05ba'],
  ['iso-8859-16', 'aa', 'Ș'],
])("%s is decoded by the standard's tables", (name, hex, expected) => {
  const bytes = Buffer.concat([Buffer.from(declaring(name)), Buffer.from(hex, 'hex')]);
  const { text, codec } = decodeSource(bytes);
  expect(text).toBe(declaring(name) + expected);
  expect(Buffer.from(codec.encode(text))).toEqual(bytes);
});
