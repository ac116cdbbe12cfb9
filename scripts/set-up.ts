import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { DEFAULT_TIMEOUT_MS } from '../host/deadline';
import { findBrowser, findProgram, INSTALL_A_BROWSER } from '../host/browser/program/find-browser';
import { systemEngine } from '../node/narrate/engines/system';
import { installCommand, installedFfmpegs, programsFolder, programsIn } from '../recorder/video/ffmpeg';

/** Something that the project uses, and the packages that bring it. */
export interface Need {
  name: string;
  isMet: () => boolean | Promise<boolean>;
  debian: string[];
  condaForge?: string[];
}

/** The need for a program on `PATH`. */
export function program(name: string, debian: string[], condaForge?: string[]): Need {
  return { name, isMet: () => findProgram(name) !== undefined, debian, condaForge };
}

function canEncode(ffmpeg: string): boolean {
  const listing = String(spawnSync(ffmpeg, ['-hide_banner', '-encoders']).stdout);
  return ['libx264', 'libvpx-vp9', 'libopus'].every((encoder) => listing.includes(` ${encoder} `));
}

const BROWSER: Need = {
  name: 'chromium',
  isMet: async () => (await findBrowser()) !== undefined,
  debian: ['chromium', 'fonts-liberation', 'fonts-dejavu-core'],
};

const PRODUCT_NEEDS: Need[] = [
  {
    name: 'ffmpeg',
    isMet: () => Boolean(process.env.FFMPEG_PATH) || installedFfmpegs().some(canEncode),
    debian: ['ffmpeg'],
    // The other variant has no libx264.
    condaForge: ['ffmpeg=*=gpl*'],
  },
  {
    name: 'espeak-ng',
    isMet: () =>
      systemEngine({ signal: new AbortController().signal, timeoutMs: DEFAULT_TIMEOUT_MS }) !== undefined,
    debian: ['espeak-ng'],
  },
];

function run(path: string, args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  return spawnSync(path, args, { stdio: 'inherit', env: { ...process.env, ...env } }).status === 0;
}

/** Runs a script with this Node and tells whether it succeeded. */
export function runNode(args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  return run(process.execPath, args, env);
}

async function unmet(needs: Need[]): Promise<Need[]> {
  const areMet = await Promise.all(needs.map((need) => need.isMet()));
  return needs.filter((_, index) => !areMet[index]);
}

/** Does nothing without apt and root. */
function installFromDebian(needs: Need[]): void {
  const apt = findProgram('apt-get');
  if (!apt || process.getuid?.() !== 0 || needs.length === 0) return;
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  const install = (names: string[]): boolean =>
    run(apt, ['install', '-y', '-qq', '--no-install-recommends', ...names], env);
  run(apt, ['update', '-qq'], env);
  // One name that this system does not have would keep all the others out.
  if (!install(needs.flatMap(({ debian }) => debian))) for (const { debian } of needs) install(debian);
}

/** Does nothing without micromamba. The commands look in its folder by themselves. */
function installFromCondaForge(needs: Need[]): void {
  const micromamba = findProgram('micromamba');
  const names = needs.flatMap(({ condaForge = [] }) => condaForge);
  if (!micromamba || names.length === 0) return;
  const folder = programsFolder();
  const action = existsSync(join(folder, 'conda-meta')) ? 'install' : 'create';
  console.error(`Installing ${names.join(', ')} from conda-forge into ${folder}`);
  run(micromamba, [action, '-y', '-q', '-p', folder, '--override-channels', '-c', 'conda-forge', ...names]);
}

/** Installs what is missing: Debian's build, or else conda-forge's. Gives what is still missing. */
export async function provide(needs: Need[]): Promise<Need[]> {
  process.env.PATH += delimiter + programsIn(programsFolder());
  installFromDebian(await unmet(needs));
  installFromCondaForge(await unmet(needs));
  return unmet(needs);
}

/** Builds `dist/` and installs the programs that it uses, and `more`. Ends the process if there is no browser. */
export async function setUp(more: Need[] = []): Promise<void> {
  if (!runNode([process.env.npm_execpath!, 'run', '--silent', 'build'])) process.exit(1);
  const missing = await provide([BROWSER, ...PRODUCT_NEEDS, ...more]);
  for (const { name, debian } of missing.filter((need) => need !== BROWSER))
    console.error(`${name} is missing, and could not be installed. Try: ${installCommand(debian[0]!)}`);
  if (missing.includes(BROWSER))
    runNode([join('node_modules', 'playwright-core', 'cli.js'), 'install', 'chromium']);
  if (!(await findBrowser())) {
    console.error(`No browser found, and none could be installed: ${INSTALL_A_BROWSER}.`);
    process.exit(1);
  }
}
