// Installs the locked packages when they are missing or out of date. Plain JavaScript, since it runs first.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

/** @type {(path: string) => number} */
const modifiedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  const npm = [process.env.npm_execpath, 'ci', '--include=dev', '--ignore-scripts'];
  process.exit(spawnSync(process.execPath, npm, { stdio: 'inherit' }).status ?? 1);
}
