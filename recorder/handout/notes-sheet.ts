/** The page on which a slide stands above its notes. */
import type { Notes } from './protocol';

const STYLE = `
  body { margin: 0; font: 1rem/1.45 system-ui, sans-serif; color: #1a1a1a; overflow-wrap: anywhere }
  p, ul, ol, dl, pre, blockquote, table, main > div { margin-block: 0 0.7em }
  p:empty { margin: 0; height: 0.7em }
  h1, h2, h3, h4, h5, h6 { margin-block: 1em 0.3em; font-size: 1.1em; break-after: avoid }
  pre { white-space: pre-wrap }
  td, th { padding-inline: 0 1em; text-align: start; vertical-align: top }
  a { color: #1550b0 }`;

/** `above` is the markup that comes before the notes, and `style` lays the page out. */
export function notesSheet(notes: Notes | undefined, above: string, style: string): string {
  return `<!doctype html><meta charset="utf-8"><style>${STYLE}${style}</style>${above}<main>${notes?.html ?? ''}</main>`;
}
