import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { findFfmpeg } from '../recorder/video/ffmpeg';
import { colourDeck } from './support/record';
import { COMMAND, impresario } from './support/command';
import { expect, test } from './support/fixtures';
import type { Site } from './support/site';

const SHORT = colourDeck(['data-duration="200"']);
const ENDLESS = colourDeck([['data-duration="3600000"', '<img src="gone.png">']], {
  after: 'setInterval(() => (s1.textContent = Date.now()), 10)',
});

/** The processes that a run has started, known by the temporary folder that they inherit. Only Linux can tell. */
function processesOf(site: Site): string[] {
  if (!existsSync('/proc/self/environ')) return [];
  return readdirSync('/proc').filter((id) => {
    try {
      return (
        /^\d+$/.test(id) &&
        readFileSync(`/proc/${id}/environ`, 'latin1').includes(`TMPDIR=${site.path('tmp')}`)
      );
    } catch {
      return false;
    }
  });
}

function prepare(site: Site, html: string) {
  mkdirSync(site.path('tmp'), { recursive: true });
  const args = ['record', site.write('talk.html', html), '-o', site.write('out/talk.mp4', 'the old video')];
  return { args: [...args, '--offline', '--size', '320x180'], env: { TMPDIR: site.path('tmp') } };
}

async function expectNoTrace(site: Site) {
  expect(readdirSync(site.path('out'))).toEqual(['talk.mp4']);
  expect(site.read('out/talk.mp4')).toBe('the old video');
  expect(readdirSync(site.path('tmp')).filter((name) => /impresario|chromium/.test(name))).toEqual([]);
  await expect.poll(() => processesOf(site)).toEqual([]);
}

async function expectRefusal(site: Site, html: string, more: string[], cause: RegExp, moreEnv = {}) {
  const { args, env } = prepare(site, html);
  const { status, stderr } = await impresario([...args, ...more], { env: { ...env, ...moreEnv } });
  expect(stderr.replace(/.*warning: .*\n/g, '')).toMatch(/^impresario: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(status).toBe(2);
  await expectNoTrace(site);
}

test('refuses wrong settings before it starts a browser', async ({ site }) => {
  const noBrowser = { CHROME_PATH: site.path('none') };
  const cases: [string[], RegExp][] = [
    [['--size', '321x180'], /odd width or height; try the even 322x180/],
    [['--size', '7682x4320'], /the limit is 8K/],
    [['--fps', '0'], /--fps 0/],
    [['-o', site.path('out/talk.avi')], /must end in \.mp4, \.webm or \.gif/],
    [['-o', site.path('absent/talk.mp4')], /cannot write .*no such file or folder/],
    [['--audio', site.path('absent.mp3')], /absent\.mp3: there is no such file/],
    [['--audio', site.write('text.mp3', 'no sound')], /text\.mp3: it holds no sound/],
    [['--audio', site.path('out/talk.mp4')], /it is the narration/],
    [[], /CHROME_PATH: no browser at/],
  ];
  for (const [more, cause] of cases) await expectRefusal(site, SHORT, more, cause, noBrowser);
  await expectRefusal(site, SHORT, [], /FFMPEG_PATH: no ffmpeg at/, { FFMPEG_PATH: site.path('none') });
});

test('refuses a talk of more than 4 hours', async ({ site }) => {
  await expectRefusal(
    site,
    colourDeck(['data-duration="14401000"']),
    [],
    /4:00:01, and the limit is 4 hours/,
  );
});

test('says why a deck does not start', async ({ site }) => {
  const html = SHORT.replace('src="impress.js"', 'src="js/impress.js"');
  await expectRefusal(site, html, [], /no impress\.js/);
});

test('gives up on a page that hangs', async ({ site }) => {
  // A page that is merely slow to start runs into the limit too, so this one reports that it has reached its loop.
  let hasReachedLoop = false;
  const witness = createServer((_request, response) => {
    hasReachedLoop = true;
    response.writeHead(204, { 'Access-Control-Allow-Origin': '*' }).end();
  });
  await once(witness.listen(0, '127.0.0.1'), 'listening');
  const after = `s2.addEventListener('impress:stepenter', () => {
    const request = new XMLHttpRequest();
    request.open('GET', 'http://127.0.0.1:${(witness.address() as AddressInfo).port}/', false);
    request.send();
    for (;;);
  })`;
  const html = colourDeck(['data-duration="200"', 'data-duration="3000"'], { after });
  try {
    await expectRefusal(site, html, ['--timeout', '15'], /the page hangs: it did not answer/);
  } finally {
    witness.close();
  }
  expect(hasReachedLoop).toBe(true);
});

test.describe('with POSIX signals and scripts', () => {
  test.skip(process.platform === 'win32');

  /** The real ffmpeg behind a script that can change its arguments, `args`. */
  function ffmpegWith(site: Site, change: string) {
    const script = `#!${process.execPath}
      let args = process.argv.slice(2); ${change};
      process.exit(require("child_process").spawnSync(${JSON.stringify(findFfmpeg())}, args, { stdio: "inherit" }).status ?? 1);`;
    chmodSync(site.write('ffmpeg.cjs', script), 0o755);
    return { FFMPEG_PATH: site.path('ffmpeg.cjs') };
  }

  test('reports an encoder that fails', async ({ site }) => {
    const env = ffmpegWith(site, 'args = args.map((word) => word.replace("libx264", "absent264"))');
    await expectRefusal(site, ENDLESS, [], /ffmpeg failed: .*absent264/, env);
  });

  test('says what a browser that does not start has said', async ({ site }) => {
    const browser = site.write(
      'browser.sh',
      '#!/bin/sh\necho "libnss3.so: cannot open shared object file" >&2',
    );
    chmodSync(browser, 0o755);
    await expectRefusal(
      site,
      SHORT,
      ['--browser', browser],
      /browser\.sh did not start: libnss3\.so: cannot open/,
    );
  });

  test('reports a full disk', async ({ site }) => {
    test.skip(!existsSync('/dev/full'));
    const env = ffmpegWith(site, 'if (args.includes("-movflags")) args[args.length - 1] = "/dev/full"');
    await expectRefusal(site, SHORT, [], /the disk is full/, env);
  });

  test('stops in good order on Ctrl-C', async ({ site }) => {
    const { args, env } = prepare(site, ENDLESS);
    const child = spawn(process.execPath, [COMMAND, ...args], {
      env: { ...process.env, ...env },
      detached: true,
    });
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    const closed = once(child, 'close');
    try {
      const isEncoding = () =>
        readdirSync(site.path('tmp')).some((name) => name.startsWith('impresario-video'));
      await expect.poll(isEncoding, { timeout: 60_000 }).toBe(true);
      if (process.platform === 'linux') expect(processesOf(site).length).toBeGreaterThan(1);
    } finally {
      // A terminal sends it to the whole group, ffmpeg included.
      process.kill(-child.pid!, 'SIGINT');
    }
    expect(await closed).toEqual([130, null]);
    expect(stderr).toMatch(/impresario: interrupted; .*talk\.mp4 was not written\n$/);
    await expectNoTrace(site);
  });
});
