import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import AdmZip from 'adm-zip';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { packDeck } from '../../deck/assets/zip';
import { withTargets } from '../server/served-deck';
import { diskAssets } from './disk-assets';
import { toAssetPath } from './disk-paths';
import { locateDeck } from './locate-deck';

const folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const deckWith = (address: string) => `<meta charset="utf-8"><div id="impress"><img src="${address}"></div>`;

/** A zip whose names are the given bytes, with no flag that says what they are. */
function zipOf(entries: Array<[name: Buffer, content: string, unicodePath?: string, crc?: number]>): string {
  const standIn = (name: Buffer, index: number) => 'QRSTUV'[index]!.repeat(name.length);
  const files = entries.map(([name, content, unicodePath, crc = crc32(name)], index) => {
    const head = Buffer.alloc(5, 1);
    head.writeUInt32LE(crc, 1);
    const extra = unicodePath ? { 0x7075: Buffer.concat([head, Buffer.from(unicodePath)]) } : {};
    return [standIn(name, index), [Buffer.from(content), { extra }]];
  });
  const text = entries.reduce(
    (zip, [name], index) => zip.replaceAll(standIn(name, index), () => name.toString('latin1')),
    Buffer.from(zipSync(Object.fromEntries(files))).toString('latin1'),
  );
  const path = join(folder, `${crc32(text)}.zip`);
  writeFileSync(path, text, 'latin1');
  return path;
}

async function repacked(argument: string) {
  const location = await locateDeck(argument);
  const packed = await packDeck(toAssetPath(location.path), await location.read(), diskAssets(location));
  location.archive!.close();
  return Object.keys(unzipSync(packed.bytes));
}

const TALK = Buffer.from('talk.html');

test.each([
  ['cp437', 'Größe.svg'],
  ['cp850', 'São Tomé.svg'],
  ['cp852', 'żółć.svg'],
  ['cp866', 'фото.svg'],
  ['cp866', 'картинки/a.svg'],
  ['cp737', 'εικόνα.svg'],
  ['cp932', '表示ソフト.svg'],
  ['cp936', '图片.svg'],
  ['cp949', '사진.svg'],
])('finds a name in %s: %s', async (codePage, name) => {
  for (const address of [name, encodeURI(name)]) {
    const zip = zipOf([
      [TALK, deckWith(address)],
      [iconv.encode(name, codePage), '<svg/>'],
    ]);
    expect(await repacked(zip)).toEqual(['talk.html', name]);
  }
});

test.each([
  ['NFC', 'NFD'],
  ['NFD', 'NFC'],
])('finds a name that the deck writes in %s and the zip in %s', async (written, stored) => {
  const name = 'été/café.svg';
  const zip = zipOf([
    [TALK, deckWith(name.normalize(written))],
    [Buffer.from(name.normalize(stored)), '<svg/>'],
  ]);
  expect(await repacked(zip)).toEqual(['talk.html', name.normalize(written)]);
});

test('goes by the Unicode Path field, unless it is stale or leads out', async () => {
  const withField = (unicodePath: string, crc?: number) =>
    zipOf([
      [TALK, deckWith('写真.svg')],
      [Buffer.from('____.svg'), '<svg/>', unicodePath, crc],
    ]);
  expect(await repacked(withField('写真.svg'))).toEqual(['talk.html', '写真.svg']);
  expect(await repacked(withField('写真.svg', 1))).toEqual(['talk.html']);
  await expect(repacked(withField('../out.svg'))).rejects.toThrow('leads out');
});

test('a save replaces the entry under its own bytes, also once the zip is closed, and media are stored', async () => {
  const name = iconv.encode('доклад.html', 'cp866');
  const zip = zipOf([
    [name, deckWith('a.png')],
    [TALK, deckWith('b.png')],
  ]);
  const location = await locateDeck(join(zip, 'доклад.html'));
  await location.archive!.store(join(location.archive!.folder, 'a.png'), Buffer.alloc(999));
  location.archive!.close();
  await location.write(Buffer.from('saved'));
  const entries = new AdmZip(readFileSync(zip), { noSort: true }).getEntries();
  expect(entries.map((entry) => entry.rawEntryName)).toEqual([name, TALK, Buffer.from('a.png')]);
  expect([String(entries[0]!.getData()), entries[2]!.header.method]).toEqual(['saved', 0]);
  expect(String(await location.read())).toBe('saved');
  location.archive!.close();
});

test('a written zip stores what is compressed already, and deflates the rest', async () => {
  const source = { roots: ['/'], has: async () => true, read: async () => Buffer.alloc(999) };
  const html = '<img src="a.JPG"><video src="a.mp4"></video><img src="a.bmp">';
  const { bytes } = await packDeck('/talk.html', Buffer.from(html), source);
  const entries = new AdmZip(Buffer.from(bytes), { noSort: true }).getEntries();
  expect(entries.map(({ header }) => header.method)).toEqual([8, 0, 0, 8]);
});

test('many zips leave no folder and no listener behind, whether or not they are usable', async () => {
  const zip = zipOf([[TALK, deckWith('a.png')]]);
  const listenerCount = process.listenerCount('exit');
  const folders = await withTargets({}, async (locate) => {
    const targets = await Promise.all(Array.from({ length: 15 }, () => locate(zip)));
    await expect(locate(join(zip, 'absent.html'))).rejects.toThrow('no such file');
    expect(process.listenerCount('exit')).toBeLessThanOrEqual(listenerCount + 1);
    return targets.map(({ archive }) => archive!.folder);
  });
  expect([folders.filter(existsSync), process.listenerCount('exit')]).toEqual([[], listenerCount]);
});
