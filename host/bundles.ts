import { fileURLToPath } from 'node:url';

/** The path of a built browser script, `dist/impresario.NAME.js`. The command line is built to `dist/cli/`. */
export function bundlePath(name: string): string {
  const file = `../impresario.${name}.js`;
  return fileURLToPath(new URL(file, import.meta.url));
}
