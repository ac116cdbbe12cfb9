// Sets everything up, runs the unit and the end-to-end tests, and prints their joint count.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../host/browser/program/find-browser';
import { type Need, program, runNode, setUp } from './set-up';

/** The software driver through which `--gpu` is tested. */
const MESA: Need = {
  name: 'Mesa',
  isMet: () => existsSync('/usr/share/glvnd/egl_vendor.d/50_mesa.json'),
  debian: ['libegl1', 'libegl-mesa0', 'libgl1-mesa-dri', 'libgles2'],
};

/** A PDF's text is tested in Japanese too. */
const JAPANESE_FONT: Need = {
  name: 'a Japanese font',
  isMet: () => spawnSync('fc-list', [':lang=ja']).stdout?.length > 0,
  debian: ['fonts-noto-cjk'],
};

/** What some tests use, beyond what the commands do. */
const TEST_NEEDS: Need[] = [
  {
    ...program('firefox-esr', ['firefox-esr'], ['firefox']),
    isMet: () => Boolean(process.env.FIREFOX_PATH ?? findProgram('firefox-esr') ?? findProgram('firefox')),
  },
  program('pdftoppm', ['poppler-utils'], ['poppler']),
  // WebKitGTK is tested on Linux only.
  ...(process.platform === 'linux'
    ? [program('WebKitWebDriver', ['webkit2gtk-driver']), program('Xvfb', ['xvfb']), MESA, JAPANESE_FONT]
    : []),
];

await setUp(TEST_NEEDS);

const reports = mkdtempSync(join(tmpdir(), 'impresario-reports-'));
const unitReport = join(reports, 'unit.json');
const e2eReport = join(reports, 'e2e.json');

const unitPassed = runNode([
  join('node_modules', 'vitest', 'vitest.mjs'),
  'run',
  '--reporter=dot',
  '--reporter=json',
  `--outputFile.json=${unitReport}`,
]);
const e2ePassed = runNode(
  [join('node_modules', '@playwright', 'test', 'cli.js'), 'test', '--reporter=dot,json'],
  {
    PLAYWRIGHT_JSON_OUTPUT_FILE: e2eReport,
  },
);

const unit = JSON.parse(readFileSync(unitReport, 'utf8'));
const { stats } = JSON.parse(readFileSync(e2eReport, 'utf8'));
rmSync(reports, { recursive: true });

const skipped: number = unit.numPendingTests + stats.skipped;
console.log(
  `${unit.numPassedTests + stats.expected} passed, ${unit.numFailedTests + stats.unexpected} failed` +
    (skipped ? `, ${skipped} skipped` : ''),
);
process.exitCode = unitPassed && e2ePassed ? 0 : 1;
