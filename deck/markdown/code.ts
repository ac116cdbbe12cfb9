import { hunksBetween, partnersBy } from '../structure/tokens';
import type { Library } from './library';
import type { Inherited } from './locate';
import { type Paragraph, plainText } from './paragraphs';

const indentOf = (line: string): string => /^[\t ]*/.exec(line)![0];

/** For each line of `code`, how the source writes it, if it stays or only its words have changed. */
function keptLines(
  code: readonly string[],
  { origin, body }: Inherited,
  canMoveFirst: boolean,
): (string | undefined)[] {
  const [shown, source] = [plainText(origin.letters).split('\n'), body.split('\n')];
  const hunks = hunksBetween(shown, code);
  const partners = partnersBy(hunks, shown.length);
  for (const { start, end, newStart, newEnd } of hunks)
    for (let at = 0; at < Math.min(end - start, newEnd - newStart); at++)
      partners[start + at] = newStart + at;
  const kept: (string | undefined)[] = [];
  partners.forEach((partner, at) => {
    const [was, is, written] = [shown[at]!, code[partner], source[at]];
    if (is === undefined || !written || (!canMoveFirst && (at === 0) !== (partner === 0))) return;
    const words = was.trimStart();
    if (is === was) kept[partner] = written;
    else if (
      words &&
      is.trim() &&
      indentOf(is) === indentOf(was) &&
      written.trimEnd().endsWith(words.trimEnd())
    )
      kept[partner] = written.trimEnd().slice(0, -words.trimEnd().length) + is.trimStart();
  });
  return kept;
}

/** A code block as Markdown, fenced or indented as it was. `margin` starts each line after the first. */
export function spellCode(
  { letters }: Paragraph,
  written: Inherited | undefined,
  margin: string,
  library: Library,
): string {
  const code = plainText(letters).split('\n');
  const isFenced = written ? written.open !== '' : library.hasFences;
  const kept = written ? keptLines(code, written, isFenced || !margin) : [];
  const firstMargin = written && !written.prefix.trim() ? margin.slice(written.prefix.length) : '';
  const lines = code.map((line, at) => {
    const indent = isFenced ? margin : `${at > 0 ? margin : firstMargin}    `;
    // impress.js starts a new slide at a line of just five dashes, even in code.
    return (kept[at] ?? (line ? indent + line : indent.trimEnd())).replace(/^-----$/, '$& ');
  });
  if (!isFenced) return lines.join('\n') + (written?.close ?? '');

  const open = written?.open.replace(/\n?$/, '\n') ?? '```\n';
  const fence = /`+|~+/.exec(open)![0];
  const close = written?.close.trim() ? written.close : `\n${margin}${fence}`;
  const inside = code.flatMap((line) => new RegExp(`^ {0,3}(${fence}+)`).exec(line)?.[1] ?? []);
  const longer = fence[0]!.repeat(Math.max(fence.length, ...inside.map(({ length }) => length + 1)));
  const ending = (close.includes('\n') ? close : `\n${close}`).replace(/`+|~+/, (own) =>
    inside.length > 0 ? longer : own,
  );
  return open.replace(fence, longer) + lines.join('\n') + ending;
}
