import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { FfmpegChooser } from './ffmpeg';

const folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
afterEach(() => vi.unstubAllEnvs());

/** A stand-in that lists these encoders. `libx264rgb` and a description that names one are not it. */
function build(name: string, encoders: string[], status = 0): string {
  const lines = ['libx264rgb', ...encoders].map(
    (encoder) => `echo ' V....D ${encoder}   like libx264 (codec h264)'`,
  );
  mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, name, 'ffmpeg'), `#!/bin/sh\n${lines.join('\n')}\nexit ${status}\n`, {
    mode: 0o755,
  });
  return join(folder, name);
}

async function choose(folders: string[], encoders: string[], named = '') {
  vi.stubEnv('PATH', folders.join(delimiter));
  vi.stubEnv('XDG_CACHE_HOME', folder);
  vi.stubEnv('FFMPEG_PATH', named);
  const warnings: string[] = [];
  const terms = { timeoutMs: 50_000, signal: new AbortController().signal };
  const { path } = await new FfmpegChooser(terms, (warning) => warnings.push(warning)).withEncoders(
    encoders,
    'it',
  );
  return { path, warnings };
}

describe.skipIf(process.platform === 'win32')('choosing ffmpeg', () => {
  const [lgpl, broken, full] = [
    build('lgpl', ['libvpx-vp9']),
    build('broken', [], 127),
    build('full', ['libx264']),
  ];

  test('takes the first on PATH that runs and has the encoder', async () => {
    const folders = [broken, lgpl, full];
    expect(await choose(folders, ['libx264'])).toEqual({ path: join(full, 'ffmpeg'), warnings: [] });
    expect(await choose(folders, ['libvpx-vp9'])).toEqual({ path: join(lgpl, 'ffmpeg'), warnings: [] });
  });

  test('takes the packaged copy last, and says why and what to install', async () => {
    expect(await choose([lgpl], ['libx264'])).toEqual({
      path: packaged.path,
      warnings: [
        expect.stringMatching(
          /packaged ffmpeg of 2018, since .*lgpl.* lacks the encoder libx264; .*: .+ ffmpeg$/,
        ),
      ],
    });
    expect((await choose([], ['libx264'])).warnings).toEqual([expect.stringContaining('no other was found')]);
  });

  test('names what is missing', async () => {
    await expect(choose([full], ['libx264'], join(lgpl, 'ffmpeg'))).rejects.toThrow(
      /lacks the encoder libx264; set FFMPEG_PATH/,
    );
    await expect(choose([full], ['absent'])).rejects.toThrow(
      /no ffmpeg can write it: .*full.* lacks the encoder absent/,
    );
  });
});
