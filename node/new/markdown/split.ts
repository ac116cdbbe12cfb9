/** Cuts a Markdown file into the sources of its slides, as Marp and Slidev do. */
import { parseDocument } from 'yaml';
import { InputError } from '../../../deck/input-error';

export type Settings = Readonly<Record<string, unknown>>;

export interface SlideSource {
  readonly markdown: string;
  /** Its own front matter. */
  readonly settings: Settings;
  readonly line: number;
}

const RULE = /^ {0,3}(?:(?:- *){3,}|(?:\* *){3,}|(?:_ *){3,})$/;
const DASHES = /^-{3,}\s*$/;
const FENCE = /^\s*(`{3,}|~{3,})(.*)$/;
const SETTING = /^(?:[a-z_][\w-]*|"[^"]+"):(\s|$)/;
const NOT_A_PARAGRAPH = /^\s*([#>|<`~]|[-*+] |\d+[.)] |$)/;

/** For each line, whether it is outside code and comments. */
function openLines(lines: readonly string[]): boolean[] {
  let fence: string | undefined;
  let isInComment = false;
  return lines.map((line) => {
    const isOpen = !fence && !isInComment;
    const [, marks, rest] = (!isInComment && FENCE.exec(line)) || [];
    if (fence) fence = marks?.startsWith(fence) && !rest!.trim() ? undefined : fence;
    else if (marks && !rest!.includes('`')) fence = marks;
    else
      for (const [mark] of line.replace(/`[^`]*`/g, '').matchAll(/<!--|-->/g)) isInComment = mark === '<!--';
    return isOpen;
  });
}

/** The YAML that follows the rule at `start`, if it is some, and the index of the rule that closes it. */
function frontMatter(
  lines: readonly string[],
  start: number,
  name: string,
): { settings: Settings; end: number } | undefined {
  if (!DASHES.test(lines[start] ?? '')) return undefined;
  const end = lines.findIndex((line, index) => index > start && (DASHES.test(line) || line === '...'));
  const body = lines.slice(start + 1, end);
  // Only the file's own may start with a comment or a capital, which on a slide would be its words.
  const first = start === 0 ? body.find((line) => !/^(#|\s*$)/.test(line))?.toLowerCase() : body[0];
  if (end < 0 || !SETTING.test(first ?? '')) return undefined;
  const { errors, contents } = parseDocument(body.join('\n'), { uniqueKeys: false });
  if (errors.length === 0) return { settings: contents!.toJSON() as Settings, end };
  if (start > 0) return undefined;
  const line = 1 + (errors[0]!.linePos?.[0].line ?? 0);
  throw new InputError(
    `${name}:${line}: the front matter is not YAML: ${errors[0]!.message.split(' at line')[0]}`,
  );
}

/** The deepest level of heading that starts a slide. Without rules between the slides, it is 2. */
function dividingLevel({ headingDivider }: Settings, hasRules: boolean): number {
  const level = Math.max(...[headingDivider].flat().map(Number));
  return level >= 1 ? level : hasRules ? 0 : 2;
}

/** The file's front matter, and its slides. `name` is for errors. */
export function splitSlides(text: string, name: string): { settings: Settings; slides: SlideSource[] } {
  const lines = text.replace(/^\s*\n/, '').split(/\r\n?|\n/);
  const head = frontMatter(lines, 0, name);
  const settings = head?.settings ?? {};
  const start = head ? head.end + 1 : 0;
  const isOpen = openLines(lines.map((line, index) => (index < start ? '' : line)));

  // Slidev splits at three dashes right under a line of text. To Marp, and with more dashes, that makes a heading.
  const underlines = (index: number): boolean =>
    index > start &&
    !NOT_A_PARAGRAPH.test(lines[index - 1]!) &&
    (index - 1 === start || !lines[index - 2]!.trim()) &&
    (/^=+\s*$/.test(lines[index]!) ||
      (DASHES.test(lines[index]!) && (Boolean(settings.marp) || lines[index]!.trim().length > 3)));
  const isRule = (index: number): boolean =>
    index >= start && isOpen[index]! && RULE.test(lines[index]!.trimEnd()) && !underlines(index);
  const levelAt = (index: number): number => {
    if (!isOpen[index]) return Infinity;
    if (index + 1 < lines.length && underlines(index + 1)) return lines[index + 1]!.startsWith('=') ? 1 : 2;
    return /^ {0,3}(#{1,6})(\s|$)/.exec(lines[index]!)?.[1]!.length ?? Infinity;
  };
  const deepest = dividingLevel(
    settings,
    lines.some((_line, index) => isRule(index)),
  );

  const slides = [{ lines: [] as string[], settings, line: start + 1 }];
  for (let index = start; index < lines.length; index++) {
    if (isRule(index)) {
      const own = frontMatter(lines, index, name);
      index = own?.end ?? index;
      slides.push({ lines: [], settings: own?.settings ?? {}, line: index + 2 });
      continue;
    }
    const hasWords = (): boolean =>
      slides
        .at(-1)!
        .lines.join('\n')
        .replace(/<!--[^]*?-->/g, '')
        .trim() !== '';
    if (levelAt(index) <= deepest && hasWords()) slides.push({ lines: [], settings: {}, line: index + 1 });
    slides.at(-1)!.lines.push(lines[index]!);
  }
  return {
    settings,
    slides: slides.map(({ lines: own, ...slide }) => ({ ...slide, markdown: own.join('\n') })),
  };
}
