import { mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { replaceFileAtomic, writeFileAtomic } from './write-file';

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

let folder: string;
const read = (name: string) => readFileSync(join(folder, name), 'utf8');
const record = () => replaceFileAtomic(join(folder, 'talk.mp4'), (path) => writeFile(path, 'new'));

/** As on Windows, while another program has the target open. */
function refuse(): never {
  throw Object.assign(new Error('refused'), { code: 'EPERM' });
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
  writeFileSync(join(folder, 'talk.mp4'), 'old');
  vi.mocked(renameSync).mockReset();
});
afterEach(() => rmSync(folder, { recursive: true }));

test('a rename is tried again until a scanner lets go, each time after the guard', async () => {
  vi.mocked(renameSync).mockImplementationOnce(refuse).mockImplementationOnce(refuse);
  const beforeSwap = vi.fn();
  await writeFileAtomic(join(folder, 'talk.mp4'), 'new', { beforeSwap });
  expect([read('talk.mp4'), readdirSync(folder), beforeSwap.mock.calls.length]).toEqual([
    'new',
    ['talk.mp4'],
    3,
  ]);
});

test('a recording whose target stays held is kept under a free name, which the error gives', async () => {
  vi.mocked(renameSync).mockImplementation(refuse);
  writeFileSync(join(folder, 'talk-2.mp4'), 'mine');
  await expect(record()).rejects.toThrow(/another program has it open.* kept as .*talk-3\.mp4$/);
  expect(readdirSync(folder).sort().map(read)).toEqual(['mine', 'new', 'old']);
});

test('a save that is refused leaves no copy', async () => {
  vi.mocked(renameSync).mockImplementation(refuse);
  await expect(writeFileAtomic(join(folder, 'talk.mp4'), 'new')).rejects.toThrow(
    'another program has it open',
  );
  expect(readdirSync(folder)).toEqual(['talk.mp4']);
});
