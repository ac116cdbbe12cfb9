import { chmodSync } from 'node:fs';
import { requireBrowser } from '../../host/browser/program/find-browser';
import type { Site } from './site';

export interface Quirks {
  /** The browser does not let a tab be captured. */
  refusesCapture?: boolean;
  /** The first browser's pictures are held back until another has taken this many. */
  waitsForOthers?: number;
  /** The first browser's capture passes over its picture of this number, from 1. */
  losesPicture?: number;
}

/** The real browser behind a script that notes each picture that it is asked for. For POSIX systems. */
export async function watchedBrowser(site: Site, quirks: Quirks = {}) {
  const log = site.write('pictures.log', '');
  const script = `#!${process.execPath}
    const fs = require('fs'), net = require('net'), [log, quirks] = ${JSON.stringify([log, quirks])};
    const lines = () => fs.readFileSync(log, 'utf8').split('\\n').filter(Boolean);
    const isFirst = lines().length === 0;
    const note = (what) => fs.appendFileSync(log, (isFirst ? 'lead ' : 'worker ') + what + '\\n');
    note('start');
    let args = process.argv.slice(2);
    if (quirks.refusesCapture) args = [...args.filter((flag) => !flag.includes('tab-capture')), '--auto-reject-capture'];
    const browser = require('child_process').spawn(${JSON.stringify(await requireBrowser())}, args, { stdio: [0, 1, 2, 'pipe', 4] });
    browser.on('exit', () => process.exit());
    (async () => {
      let rest = '';
      for await (const text of new net.Socket({ fd: 3 }).setEncoding('utf8')) {
        const messages = (rest + text).split('\\0');
        rest = messages.pop();
        for (let message of messages) {
          const kind = message.includes('"ImpresarioReceiver(\\'take') ? 'capture' : message.includes('"Page.captureScreenshot"') && 'screenshot';
          if (kind) note(kind);
          if (kind && isFirst && lines().filter((line) => line.startsWith('worker')).length <= quirks.waitsForOthers)
            await new Promise((done) => setTimeout(done, 500));
          // The frame with the mark before the last is gone, and one with a later mark comes.
          if (kind && isFirst && lines().filter((line) => line === 'lead capture').length === quirks.losesPicture)
            message = message.replace(/(?<=take', \\[)\\d+/, (mark) => mark - 2);
          browser.stdio[3].write(message + '\\0');
        }
      }
      browser.kill();
    })();`;
  const path = site.write('browser.cjs', script);
  chmodSync(path, 0o755);
  const count = (pattern: RegExp) =>
    site
      .read('pictures.log')
      .split('\n')
      .filter((line) => pattern.test(line)).length;
  return { path, count };
}
