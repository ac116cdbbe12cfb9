/** A page's Content Security Policy, as its `<meta>` tags state it. */
import type { Tag } from './markup';

/** What the editor needs of a page that it is added to. */
export interface EditorSources {
  /** The address of the folder that holds its script and its routes. */
  folder: string;
  /** The nonce on its script tag. */
  nonce: string;
}

export function isPolicyTag({ name, attributes }: Pick<Tag, 'name' | 'attributes'>): boolean {
  return name === 'meta' && attributes['http-equiv']?.trim().toLowerCase() === 'content-security-policy';
}

/** Of a directive that is written twice, the first counts. */
function readDirectives(policy: string): Map<string, string[]> {
  const directives = new Map<string, string[]>();
  for (const [written, ...sources] of policy.split(';').map((directive) => directive.trim().split(/\s+/))) {
    const name = written!.toLowerCase();
    if (name && !directives.has(name)) directives.set(name, sources);
  }
  return directives;
}

function admitInOne(policy: string, { folder, nonce }: EditorSources): string {
  const directives = readDirectives(policy);
  const sourcesFor = (name: string): string[] | undefined =>
    directives.get(name) ?? directives.get('default-src');
  const add = (name: string, source: string): void => {
    const sources = sourcesFor(name)?.filter((each) => each.toLowerCase() !== "'none'");
    if (sources) directives.set(name, [...sources, source]);
  };
  const scripts = directives.has('script-src-elem') ? 'script-src-elem' : 'script-src';
  // 'strict-dynamic' ignores addresses. Anywhere else a nonce would switch off the deck's own 'unsafe-inline'.
  const ignoresAddresses = sourcesFor(scripts)?.some((each) => each.toLowerCase() === "'strict-dynamic'");
  add(scripts, ignoresAddresses ? `'nonce-${nonce}'` : folder);
  add('connect-src', folder);
  // A picture that is dropped, and a clip that was just recorded, are shown before they are files.
  add('img-src', 'blob:');
  add('media-src', 'blob:');
  if (directives.has('trusted-types')) add('trusted-types', 'lit-html impresario dompurify');
  return [...directives].map((directive) => directive.flat().join(' ')).join('; ');
}

/** A policy that also lets the editor load and call its routes, and binds the deck as it did. */
export function admitEditor(policy: string, sources: EditorSources): string {
  return policy
    .split(',')
    .map((each) => admitInOne(each, sources))
    .join(', ');
}
