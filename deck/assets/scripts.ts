import { admitEditor, type EditorSources, isPolicyTag } from '../source/content-policy';
import { parseMarkup, type Tag, textOf } from '../source/markup';
import { applySplices, type Splice } from '../source/splice';
import { editStartTag } from '../source/start-tag';

const DROP_IN = /(?:^|[\\/])impresario\.(edit|play)(?:\.min)?\.js(?:[?#]|$)/i;

/** Which of our two scripts an address or path names, if either. */
export function dropInScriptOf(address: string): 'edit' | 'play' | undefined {
  return DROP_IN.exec(address.trim())?.[1]!.toLowerCase() as 'edit' | 'play' | undefined;
}

/** Whether some code calls `window.ImpressJS`, and so needs one of our scripts. */
export function callsApi(code: string): boolean {
  return /\bImpressJS\s*\??\.\s*(ready|steps|update|goto|next|prev|play|pause|resume|stop|seek|timeline)\b/.test(
    code,
  );
}

const kindOf = (script: Tag): string | undefined => dropInScriptOf(script.attributes.src ?? '');
const scriptsIn = (text: string): Tag[] => parseMarkup(text).tags.filter((tag) => tag.name === 'script');

/**
 * A deck's text with the editor's script tag added, and its Content Security Policy, if it has one, opened to
 * `sources`. The tag goes before the deck's own tag for one of our scripts, since the code after that may call the
 * API, and otherwise at the end. The values must be plain ASCII.
 */
export function withEditorTag(
  text: string,
  attributes: Record<string, string>,
  sources?: EditorSources,
): string {
  const { tags } = parseMarkup(`${text}<script></script>`);
  const policies = sources ? tags.filter(isPolicyTag) : [];
  const opened = policies.map(({ start, openEnd, attributes: { content = '' } }) => ({
    ...{ start, end: openEnd },
    text: editStartTag(text.slice(start, openEnd), { content: admitEditor(content, sources!) }),
  }));
  const written = Object.entries({ ...attributes, ...(policies.length > 0 && { nonce: sources!.nonce }) })
    .map(([name, value]) => ` ${name}="${value}"`)
    .join('');
  const own = tags.find((tag) => tag.name === 'script' && kindOf(tag));
  // A comment or a script that is never closed would swallow a tag at the end.
  const isEndLive = tags.some((tag) => tag.start === text.length);
  const before = own ?? (isEndLive ? undefined : tags.find((tag) => !/^(html|head|meta)$/.test(tag.name)));
  const waits = before && (!own || 'defer' in own.attributes);
  const start = before?.start ?? text.length;
  const added = `<script${written}${waits ? ' defer' : ''}></script>`;
  return applySplices(text, [{ start, end: start, text: added }, ...opened]);
}

/** Removes a tag, and its line if it has that to itself. */
function removal(text: string, { start, end }: Tag): Splice {
  let lineStart = start;
  while (text[lineStart - 1] === ' ' || text[lineStart - 1] === '\t') lineStart--;
  const rest = /^[ \t]*(\r\n?|\n)/.exec(text.slice(end, end + 200))?.[0];
  const isAlone = rest !== undefined && /[\r\n]/.test(text[lineStart - 1] ?? '\n');
  return isAlone ? { start: lineStart, end: end + rest.length, text: '' } : { start, end, text: '' };
}

/**
 * A deck's source without the editor's script tag. Where the deck calls the API (or `needsApi` says that one of its
 * scripts does) and has no other tag for it, the tag loads the player instead, and `loadsPlayer` is true.
 */
export function forPresenting(text: string, needsApi = false): { text: string; loadsPlayer: boolean } {
  const scripts = scriptsIn(text);
  const editors = scripts.filter((script) => kindOf(script) === 'edit');
  const loadsPlayer =
    editors.length > 0 &&
    !scripts.some((script) => kindOf(script) === 'play') &&
    (needsApi || scripts.some((script) => callsApi(textOf(script))));
  const splices = editors.map((tag, index): Splice => {
    if (!loadsPlayer || index > 0) return removal(text, tag);
    const startTag = text.slice(tag.start, tag.openEnd);
    return {
      start: tag.start,
      end: tag.openEnd,
      text: startTag.replace(/impresario\.edit/i, 'impresario.play'),
    };
  });
  return { text: applySplices(text, splices), loadsPlayer };
}
