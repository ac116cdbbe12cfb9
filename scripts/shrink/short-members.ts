import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type ESTree, minifySync, parseSync, type Plugin, Visitor } from 'vite';

interface Keyed {
  key: ESTree.PropertyKey;
  computed: boolean;
}

function collectInto(names: Set<string>): (node: Keyed) => void {
  return ({ key, computed }) => void (!computed && key.type === 'Identifier' && names.add(key.name));
}

/** Two of our scripts on one page share objects of the classes in these folders. */
const SHARED_FOLDERS = ['stage', 'player'];

/** The members of those, and of our interfaces: whatever comes as JSON or from impress.js has one. */
function declaredNames(folders: string[]): Set<string> {
  const names = new Set<string>();
  const collect = collectInto(names);
  const collectPublic = (node: Keyed & { accessibility?: string | null }): void => {
    if (node.accessibility !== 'private') collect(node);
  };
  for (const folder of folders) {
    const visitor = new Visitor({
      TSPropertySignature: collect,
      TSMethodSignature: collect,
      ...(SHARED_FOLDERS.includes(folder) && {
        MethodDefinition: collectPublic,
        PropertyDefinition: collectPublic,
      }),
    });
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      if (file.endsWith('.ts'))
        visitor.visit(parseSync(file, readFileSync(join(folder, file), 'utf8')).program);
    }
  }
  return names;
}

/** The names that only classes define: no object literal has such a key, and no string or template spells it. */
function classMembers(code: string): string[] {
  const members = new Set<string>();
  const others = new Set<string>();
  new Visitor({
    MethodDefinition: collectInto(members),
    PropertyDefinition: collectInto(members),
    AssignmentExpression({ left }): void {
      if (left.type === 'MemberExpression' && left.object.type === 'ThisExpression')
        collectInto(members)({ key: left.property, computed: left.computed });
    },
    ObjectExpression: ({ properties }) =>
      properties.filter((property) => property.type === 'Property').forEach(collectInto(others)),
    Literal: ({ value }) => void others.add(String(value)),
    TemplateElement({ value: { raw } }): void {
      for (const name of [raw, ...(raw.match(/(?<=\.)\w+(?==)/g) ?? [])]) others.add(name);
    },
  }).visit(parseSync('script.js', code).program);
  return [...members].filter((name) => !others.has(name));
}

/** The members of the language's and the DOM's own objects. */
function platformNames(): string[] {
  const folder = dirname(createRequire(import.meta.url).resolve('typescript'));
  return readdirSync(folder)
    .filter((file) => /^lib\.(dom|es).*\.d\.ts$/.test(file))
    .flatMap(
      (file) =>
        readFileSync(join(folder, file), 'utf8').match(/(?<=^ +(?:readonly |[gs]et )?)\w+(?=\??[(:<])/gm) ??
        [],
    );
}

/** What the platform looks for on objects of ours, and no declaration lists. */
const HOOKS = /Callback$|^(observedAttributes|formAssociated)$/;

/** Gives short names to the class members of each of `fileNames` that nothing outside that script can reach. */
export function shortMembers(fileNames: string[], folders: string[]): Plugin {
  let reserved: string[] | undefined;
  return {
    name: 'short-members',
    enforce: 'post',
    generateBundle(_options, bundle): void {
      const chunk = fileNames.map((name) => bundle[name]).find(Boolean);
      if (chunk?.type !== 'chunk') return;
      const include = new RegExp(`^(${classMembers(chunk.code).join('|').replaceAll('$', '\\$')})$`);
      reserved ??= [...declaredNames(folders), ...platformNames()];
      const { code, errors } = minifySync(chunk.fileName, chunk.code, {
        mangleProps: { include, exclude: HOOKS, reserved },
      });
      if (errors[0]) this.error(errors[0].message);
      chunk.code = /^\ufeff?/.exec(chunk.code)![0] + code;
    },
  };
}
