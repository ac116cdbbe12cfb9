import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { writeFileAtomic } from './write-file';

let folder: string;
let deck: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
  writeFileSync((deck = join(folder, 'talk.html')), 'old');
});
afterEach(() => rmSync(folder, { recursive: true }));

function expectUntouched() {
  expect(readFileSync(deck, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['talk.html']);
}

test('refuses a read-only file, whoever asks', async () => {
  chmodSync(deck, 0o444);
  await expect(writeFileAtomic(deck, 'new')).rejects.toThrow(/talk.html: it is read-only/);
  expectUntouched();
});

test('can be called off at the last moment', async () => {
  const beforeSwap = () => {
    throw new Error('changed');
  };
  await expect(writeFileAtomic(deck, 'new', { beforeSwap })).rejects.toThrow('changed');
  expectUntouched();
});

test('names a folder, or a missing one, as the cause', async () => {
  await expect(writeFileAtomic(folder, 'new')).rejects.toThrow('it is a folder');
  await expect(writeFileAtomic(join(folder, 'no', 'a.html'), 'new')).rejects.toThrow(
    'no such file or folder',
  );
  expectUntouched();
});

test('writes through a link whose file is not there yet', async () => {
  symlinkSync('later.html', join(folder, 'link.html'));
  await writeFileAtomic(join(folder, 'link.html'), 'new');
  expect(readFileSync(join(folder, 'later.html'), 'utf8')).toBe('new');
});
