import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import typescript from 'typescript';

const RELATIVE_IMPORT = /(?<=from ['"])\.[^'"]*/g;

/**
 * Writes the declarations of `entries`, and of the files that those name, below `folder`. Each file is read alone,
 * which takes milliseconds, and needs the exports of such a file to state their types.
 */
export function writeDeclarations(entries: string[], folder: string): void {
  const paths = new Set(entries.map((entry) => join(entry)));
  for (const path of paths) {
    const { outputText, diagnostics = [] } = typescript.transpileDeclaration(readFileSync(path, 'utf8'), {
      fileName: path,
      reportDiagnostics: true,
    });
    for (const { messageText } of diagnostics)
      throw new Error(`${path}: ${typescript.flattenDiagnosticMessageText(messageText, ' ')}`);
    for (const [name] of outputText.matchAll(RELATIVE_IMPORT)) paths.add(join(dirname(path), `${name}.ts`));
    const target = join(folder, path.replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, outputText.replace(RELATIVE_IMPORT, '$&.js'));
  }
}
