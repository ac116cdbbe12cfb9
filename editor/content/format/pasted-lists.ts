/** Lists as word processors and plain text have them: a flat run of items, each with a level. */
import { isBlank } from './nodes';

export interface FlatItem {
  /** A larger one is further in. */
  readonly level: number;
  /** Its number, in a numbered list. */
  readonly number?: number;
}

const BULLET = /^[-*+o•◦▪‣·§–]$/;

/** The number that a marker such as `3.`, `2.1` or `c)` stands for; `undefined` for a bullet. */
export function numberOf(marker: string): number | undefined {
  if (BULLET.test(marker)) return undefined;
  const last = /(\d+|[a-z]+)\W*$/i.exec(marker)?.[1]?.toLowerCase();
  if (!last || /^[a-z]$/i.test(marker)) return undefined;
  if (/\d/.test(last)) return Number(last);
  const roman = ['i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix', 'x'].indexOf(last);
  return roman >= 0 ? roman + 1 : last.charCodeAt(0) - 96;
}

/** Gathers each run of these items into nested lists, in its place. */
export function nestFlatItems(items: ReadonlyMap<Element, FlatItem>): void {
  /** The lists that the present item could go on, from the outermost. */
  let open: { level: number; list: Element }[] = [];
  for (const [item, { level, number }] of items) {
    if (!item.parentNode) continue;
    let earlier = item.previousSibling;
    while (earlier && isBlank(earlier)) earlier = earlier.previousSibling;
    if (earlier !== open[0]?.list) open = [];
    while (open.length > 1 && open.at(-2)!.level >= level) open.pop();
    const name = number === undefined ? 'ul' : 'ol';
    const last = open.at(-1);
    if (last && level <= last.level && last.list.localName === name) {
      last.level = level;
      last.list.append(item);
      continue;
    }
    const list = document.createElement(name);
    if (number !== undefined && number !== 1) list.setAttribute('start', String(number));
    if (!last) item.before(list);
    else if (level > last.level) last.list.lastElementChild!.append(list);
    else open.pop()!.list.after(list);
    list.append(item);
    open.push({ level, list });
  }
}

/** Google Docs and older editors put a sublist beside its item, where HTML wants it inside. */
export function mendSublists(fragment: DocumentFragment): void {
  for (const list of [...fragment.querySelectorAll(':is(ul, ol) > :is(ul, ol)')].reverse()) {
    let item = list.previousElementSibling;
    while (item && !item.matches('li')) item = item.previousElementSibling;
    if (!item) list.replaceWith(...list.childNodes);
    else if (item !== list.previousElementSibling) {
      list.previousElementSibling!.append(...list.childNodes);
      list.remove();
    } else item.append(list);
  }
}

/** Plain text as a list, if each of its lines starts with a bullet or a number. */
export function listOfLines(lines: readonly string[]): DocumentFragment | undefined {
  const found = lines.map((line) =>
    /^([\t ]*)([-*+•◦▪‣·–]|\d{1,3}[.)]|[a-z][.)]|[o§](?=\t))[\t ]+(.+)/.exec(line),
  );
  if (lines.length < 2 || found.includes(null)) return undefined;
  const fragment = document.createDocumentFragment();
  const items = new Map<Element, FlatItem>();
  for (const [, indent, marker, words] of found as RegExpExecArray[]) {
    const item = fragment.appendChild(document.createElement('li'));
    item.append(words!.trim());
    items.set(item, { level: indent!.replaceAll('\t', '    ').length, number: numberOf(marker!) });
  }
  nestFlatItems(items);
  return fragment;
}
