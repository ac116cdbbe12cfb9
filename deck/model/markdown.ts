import type { Release } from '../placement/release';

/** The Markdown of each slide that impress.js makes of a `.markdown` element's text. */
export function markdownParts(text: string, release: Release): string[] {
  const indent = release.dedentsMarkdown ? /^([ \t]*)\S/m.exec(text)?.[1] : '';
  return (indent ? text.replace(new RegExp(`^${indent}`, 'gm'), '') : text).split(/^-----$/m);
}
