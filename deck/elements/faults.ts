import type { Span } from '../structure/blocks';

/** Something in a piece of HTML that a browser would not read as it seems to be meant. */
export interface Fault extends Span {
  readonly message: string;
}

const names = (list: string): Set<string> => new Set(list.split(' '));
const VOID_ELEMENTS = names('area base br col embed hr img input link meta param source track wbr');
const END_OPTIONAL = names('p li dt dd tr td th thead tbody tfoot caption colgroup option optgroup rt rp');
const RAW_TEXT = names('script style textarea title xmp iframe noembed noframes');

type OpenTag = Span & { readonly name: string };

/** Reads the tags of some HTML, and gives those that are open at its end too. */
function scan(html: string): { faults: Fault[]; left: OpenTag[] } {
  const piece = /<!--[^]*?(-->|$)|<(\/?)([a-z][^\s/>]*)(?:=\s*"[^"]*(?:"|$)|=\s*'[^']*(?:'|$)|[^>])*(>|$)/gi;
  const faults: Fault[] = [];
  const open: OpenTag[] = [];
  const reportUnclosed = (from: number): void => {
    for (const { name, start, end } of open.splice(from))
      if (!END_OPTIONAL.has(name)) faults.push({ start, end, message: `<${name}> is not closed.` });
  };
  for (let match = piece.exec(html); match; match = piece.exec(html)) {
    const [text, commentEnd, slash, written, tagEnd] = match;
    const [start, end] = [match.index, piece.lastIndex];
    const name = written?.toLowerCase();
    if (name === undefined) {
      if (!commentEnd) faults.push({ start, end: start + 4, message: 'The comment is not closed.' });
    } else if (!tagEnd) {
      faults.push({
        start,
        end: start + name.length + 1,
        message: `The tag <${name} lacks a closing quote or >.`,
      });
    } else if (slash) {
      const index = open.findLastIndex((tag) => tag.name === name);
      if (index < 0) faults.push({ start, end, message: `</${name}> closes nothing.` });
      else {
        reportUnclosed(index + 1);
        open.pop();
      }
    } else {
      const isForeign = /^(svg|math)$/.test(name) || open.some((tag) => /^(svg|math)$/.test(tag.name));
      if (VOID_ELEMENTS.has(name) || (isForeign && text.endsWith('/>'))) continue;
      open.push({ name, start, end });
      if (!RAW_TEXT.has(name)) continue;
      const length = html.slice(end).search(new RegExp(`</${name}[\\s/>]`, 'i'));
      piece.lastIndex = length < 0 ? html.length : end + length;
    }
  }
  const left = [...open];
  reportUnclosed(0);
  return { faults, left };
}

/** The tags that are not closed or close nothing, in the order of the text. */
export function findFaults(html: string): Fault[] {
  return scan(html).faults.sort((one, other) => one.start - other.start);
}

/** If some HTML ends with a start tag that takes an end tag, its name as it is written. */
export function nameOpenedBy(html: string): string | undefined {
  const last = scan(html).left.at(-1);
  return last?.end === html.length
    ? html.slice(last.start + 1, last.start + 1 + last.name.length)
    : undefined;
}
