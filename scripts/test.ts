// Sets everything up, runs the unit and the end-to-end tests, and prints their joint count.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../host/browser/browser';
import { installDebianPackages, runNode, setUp } from './set-up';

/** Programs that some tests use, with the Debian package of each. */
const TEST_PROGRAMS = { ffmpeg: 'ffmpeg', 'firefox-esr': 'firefox-esr', pdftoppm: 'poppler-utils' };

await setUp();
installDebianPackages(
  Object.entries(TEST_PROGRAMS).flatMap(([program, name]) => (findProgram(program) ? [] : [name])),
);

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
