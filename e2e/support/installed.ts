import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { PROJECT } from './builds';

export function run(program: string, args: string[], cwd: string): string {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

/** Runs the npm that started the tests, else the one on `PATH`. */
export function npm(args: string[], cwd: string): string {
  const script = process.env.npm_execpath?.replace(/npx-cli\.js$/, 'npm-cli.js');
  return script ? run(process.execPath, [script, ...args], cwd) : run('npm', args, cwd);
}

/** Copies the project's own files to `folder`, so that building there disturbs no other test. */
export function copyProject(folder: string): string {
  const listed = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], PROJECT);
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(PROJECT, name)))) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    cpSync(join(PROJECT, file), join(folder, file));
  }
  return folder;
}

/** Installs a package into an empty folder, and gives the path of its command. */
export function installInto(folder: string, source: string): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(['install', '--prefer-offline', '--no-audit', '--no-fund', source], folder);
  return join(folder, 'node_modules', 'impresario', 'dist', 'cli', 'main.js');
}

/** Starts `impresario edit` with these arguments, runs `use` on its address, and stops it. */
export async function whileEditing(
  command: string,
  args: string[],
  cwd: string,
  use: (url: string) => Promise<void>,
) {
  const child = spawn(process.execPath, [command, ...args, '--no-open'], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [url] = await once(createInterface(child.stdout), 'line');
    await use(url);
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}
