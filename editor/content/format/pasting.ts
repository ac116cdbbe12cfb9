/** What pasted text or HTML becomes in a slide. */
import { cleanPaste, codeBlockOf } from './clean-paste';
import { CodeSelection } from './code';
import type { Formatter } from './formatter';
import { closestIn, hasContent } from './nodes';
import { listOfLines } from './pasted-lists';

/** Whether plain text is code: some of its lines are indented, and it has a program's punctuation. */
const looksLikeCode = (text: string): boolean =>
  /\S.*\n\s*?(\t| {2})\s*\S/.test(text) && /[{};=<>]|\w\(|:$/m.test(text);

/** Keeps the structure of HTML, except in code, and makes a link of an address that is pasted over words. */
export function paste(formatter: Formatter, pasted: string, html: string): void {
  const { root, range, history, isPlain } = formatter;
  const text = pasted.replace(/\r\n?/g, '\n');
  const code = CodeSelection.of(root, range);
  if (code) {
    if (!text) return;
    history.note();
    return code.type(text.replaceAll('\xa0', ' '));
  }
  const lines = text.split('\n').filter((line) => line.trim());
  if (!closestIn(root, range.startContainer, 'code')) {
    if (!isPlain && !range.collapsed && /^https?:\/\/\S+$/.test(text.trim())) return formatter.setLink(text);
    const clean = cleanPaste(isPlain ? '' : html);
    const structure = hasContent(clean)
      ? clean
      : (listOfLines(lines) ?? (looksLikeCode(text) ? codeBlockOf(text) : undefined));
    if (structure) return formatter.insert(structure);
  }
  if (lines.length > 0) formatter.typeLines(text.includes('\n') ? lines.map((line) => line.trim()) : lines);
}
