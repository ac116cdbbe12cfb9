import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT } from './builds';

export const COMMAND = join(PROJECT, 'dist', 'cli', 'main.js');

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the built `impresario` to its end. */
export function impresario(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return new Promise<Outcome>((done) => {
    const settings = { cwd: options.cwd, env: { ...process.env, ...options.env }, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, [COMMAND, ...args], settings, (_error, stdout, stderr) =>
      done({ status: child.exitCode, stdout, stderr }),
    );
  });
}
