import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findBrowser, findProgram, INSTALL_A_BROWSER } from '../host/browser/browser';

/** Runs a script with this Node and tells whether it succeeded. */
export function runNode(args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  return (
    spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, ...env } }).status === 0
  );
}

/** Installs Debian packages where apt and root are at hand; elsewhere does nothing. */
export function installDebianPackages(names: string[]): void {
  const apt = findProgram('apt-get');
  if (!apt || process.getuid?.() !== 0 || names.length === 0) return;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(apt, ['update', '-qq'], { stdio: 'inherit', env });
  spawnSync(apt, ['install', '-y', '-qq', ...names], { stdio: 'inherit', env });
}

/** Builds `dist/` and sees to it that there is a browser. Ends the process when it cannot. */
export async function setUp(): Promise<void> {
  if (!runNode([process.env.npm_execpath!, 'run', '--silent', 'build'])) process.exit(1);
  if (!(await findBrowser())) installDebianPackages(['chromium']);
  if (!(await findBrowser()))
    runNode([join('node_modules', 'playwright-core', 'cli.js'), 'install', 'chromium']);
  if (!(await findBrowser())) {
    console.error(`No browser found, and none could be installed: ${INSTALL_A_BROWSER}.`);
    process.exit(1);
  }
}
