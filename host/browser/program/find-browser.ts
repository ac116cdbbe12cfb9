import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../../../deck/input-error';

const COMMAND_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'chrome',
  'msedge',
];

export const INSTALL_A_BROWSER =
  'install Chromium, Chrome or Edge (on Debian: apt-get install chromium), run "npx playwright-core install chromium", or set CHROME_PATH';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The program that `name` stands for: itself if it is a path, else the first of that name on `PATH`. */
export function findProgram(name: string): string | undefined {
  if (/[\\/]/.test(name)) return isProgram(name) ? name : undefined;
  const file = process.platform === 'win32' && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, file))
    .find(isProgram);
}

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    return ['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  }
  return [process.env.LOCALAPPDATA, process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)']].flatMap(
    (folder) =>
      folder
        ? [
            join(folder, 'Chromium', 'Application', 'chrome.exe'),
            join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe'),
            join(folder, 'Microsoft', 'Edge', 'Application', 'msedge.exe'),
          ]
        : [],
  );
}

/** The browser to use: `chosen` (`--browser`), `CHROME_PATH`, an installed one, then Playwright's own. */
export async function findBrowser(chosen?: string): Promise<string | undefined> {
  const named = chosen || process.env.CHROME_PATH;
  if (named) {
    const path = findProgram(named);
    if (path) return path;
    throw new InputError(`${chosen ? '--browser' : 'CHROME_PATH'}: no browser at ${named}`);
  }
  for (const name of [...COMMAND_NAMES, ...usualPlaces()]) {
    const path = findProgram(name);
    if (path) return path;
  }
  const { chromium } = await import('playwright-core');
  return findProgram(chromium.executablePath());
}

/** As `findBrowser`, but throws an `InputError` if there is none. */
export async function requireBrowser(chosen?: string): Promise<string> {
  const path = await findBrowser(chosen);
  if (!path) throw new InputError(`no browser found: ${INSTALL_A_BROWSER}`);
  return path;
}
