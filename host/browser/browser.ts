import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, LaunchOptions } from 'playwright-core';
import { InputError } from '../../deck/input-error';

/** Each window would start renderers for its own toolbar and address bar, which takes longer than loading a deck. */
const WINDOW_FEATURES =
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI,SpareRendererForSitePerProcess';

/** Chromium heeds only its last `--disable-features`, so what Playwright turns off has to be named again. */
const PLAYWRIGHT_FEATURES = [
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch',
  'HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,ThirdPartyStoragePartitioning,TcpPortRandomizationWin',
  'PaintHolding,DestroyProfileOnBrowserClose,SuppressFullscreenFromUnfocusedView',
  'AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect',
  'msForceBrowserSignIn,msEdgeUpdateLaunchServicesPreferredVersion',
];

const QUIET_FLAGS = [
  `--disable-features=${[WINDOW_FEATURES, ...PLAYWRIGHT_FEATURES].join()}`,
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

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

/** How the commands, tests and benchmarks start a browser: headless, with no background traffic. */
export async function browserLaunchOptions(chosen?: string): Promise<LaunchOptions> {
  const executablePath = await findBrowser(chosen);
  if (!executablePath) throw new InputError(`no browser found: ${INSTALL_A_BROWSER}`);
  return { executablePath, headless: true, args: QUIET_FLAGS };
}

export async function launchBrowser(chosen?: string): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch(await browserLaunchOptions(chosen));
}
