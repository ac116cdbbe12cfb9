import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const isSource = (path) => path.endsWith('.ts') && !/\.(test|d)\.ts$/.test(path);

/** The relative imports in a text, with types, re-exports and `import()`. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => {
      const path = resolve(dirname(file), fileName);
      const forms = [path.replace(/(\.[jt]s)?$/, '.ts'), join(path, 'index.ts')];
      return { from: file, to: forms.find(existsSync) ?? path, position: pos };
    });
}

const parsed = new Map();

/** Editors keep the linter running, so a file is read again once it has changed. */
function importsOnDisk(file) {
  const { mtimeMs } = statSync(file);
  if (parsed.get(file)?.mtimeMs !== mtimeMs) {
    parsed.set(file, { mtimeMs, imports: importsIn(file, readFileSync(file, 'utf8')) });
  }
  return parsed.get(file).imports;
}

/**
 * The two units that an import joins, in the deepest folder that holds both of its files.
 * That folder's own files are one unit, and each subfolder is another.
 */
function folderUnits({ from, to }) {
  const [a, b] = [dirname(from).split(sep), dirname(to).split(sep)];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return [a, b].map((parts) => [...parts.slice(0, shared), parts[shared] ?? '*.ts'].join(sep));
}

const KINDS = { files: ({ from, to }) => [from, to], folders: folderUnits };

function graphOf(imports, unitsOf) {
  const graph = new Map();
  for (const [from, to] of imports.map(unitsOf)) {
    if (from !== to) graph.set(from, (graph.get(from) ?? new Set()).add(to));
  }
  return graph;
}

function shortestPath(graph, start, end) {
  const paths = new Map([[start, [start]]]);
  for (const [unit, path] of paths) {
    if (unit === end) return path;
    for (const next of graph.get(unit) ?? []) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
}

/** An ESLint rule. Its option lists the top folders, each of which may import only from those after it. */
export const importCircles = {
  meta: {
    type: 'problem',
    schema: [{ type: 'array', items: { type: 'string' } }],
    messages: { circle: 'A circle of {{kind}}: {{circle}}.', layers: 'Imports point down only: {{layers}}.' },
  },
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context;
      const [layers] = context.options;
      const topOf = (path) => relative(cwd, path).split(sep)[0];
      const top = topOf(filename);
      if (!isSource(filename) || !layers.includes(top)) return;
      const report = ({ position }, messageId, data) =>
        context.report({ loc: sourceCode.getLocFromIndex(position), messageId, data });

      const own = importsIn(filename, sourceCode.text);
      for (const link of own) {
        const isAllowed = layers.indexOf(topOf(link.to)) >= layers.indexOf(top) || !link.to.endsWith('.ts');
        if (!isAllowed) report(link, 'layers', { layers: layers.join(' → ') });
      }

      const others = readdirSync(join(cwd, top), { recursive: true })
        .map((path) => join(cwd, top, path))
        .filter((path) => isSource(path) && path !== filename)
        .flatMap(importsOnDisk);

      for (const [kind, unitsOf] of Object.entries(KINDS)) {
        const graph = graphOf(others, unitsOf);
        for (const link of own) {
          const [from, to] = unitsOf(link);
          const back = from !== to && shortestPath(graph, to, from);
          if (!back) continue;
          const circle = [from, ...back].map((unit) => relative(cwd, unit)).join(' → ');
          report(link, 'circle', { kind, circle });
        }
      }
    },
  }),
};
