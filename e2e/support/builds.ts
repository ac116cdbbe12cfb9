import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

export const PROJECT = resolve(import.meta.dirname, '..', '..');

export interface Build {
  name: string;
  path: string;
  /** Has `tear()` and the plugins: 1.0 and later. */
  hasPlugins: boolean;
}

function build(name: string, path: string): Build {
  return { name, path, hasPlugins: readFileSync(path, 'utf8').includes('addPreInitPlugin') };
}

const fromNpm = (name: string, folder: string) =>
  build(name, join(PROJECT, 'node_modules', folder, 'js', 'impress.js'));

export const IMPRESS_0_6 = fromNpm('0.6.0', 'impress.js-0.6.0');
const IMPRESS_1_0 = fromNpm('1.0.0', 'impress.js-1.0.0');
export const IMPRESS_1_1 = fromNpm('1.1.0', 'impress.js');

const folder = process.env.IMPRESS_BUILDS;

/** The releases on npm, and each `NAME.js` in the folder that `IMPRESS_BUILDS` names. */
export const BUILDS: Build[] = [
  IMPRESS_0_6,
  IMPRESS_1_0,
  IMPRESS_1_1,
  ...(folder ? readdirSync(folder) : [])
    .filter((file) => file.endsWith('.js'))
    .map((file) => build(`build ${basename(file, '.js')}`, resolve(folder!, file))),
];
