import { giveParagraph, type ListName } from './blocks';
import { CodeSelection } from './code';
import { isEmptyItem, isNested, itemAround } from './nesting';
import type { Retyping } from './retyping';

/** The part of the `Formatter` that this needs. */
interface Typed {
  readonly root: HTMLElement;
  readonly range: Range;
  readonly breaksLines: boolean;
  indent(by: 1 | -1): void;
  toggleList(name: ListName): void;
}

function takeDeletion(range: Range, retyping: Retyping, event: InputEvent): boolean {
  const [target = range] = range.collapsed ? event.getTargetRanges() : [];
  const deleted = document.createRange();
  deleted.setStart(target.startContainer, target.startOffset);
  deleted.setEnd(target.endContainer, target.endOffset);
  return retyping.delete(deleted);
}

/** Enter in an empty item moves it out by a level, and at last out of the list. */
function takeEnter(typed: Typed): boolean {
  const { root, range } = typed;
  const item = range.collapsed ? itemAround(root, range.startContainer) : undefined;
  if (typed.breaksLines) document.execCommand('insertLineBreak');
  else if (!item || !isEmptyItem(item)) return false;
  else if (isNested(root, item)) typed.indent(-1);
  else typed.toggleList(item.parentElement!.localName as ListName);
  return true;
}

/** Backspace at the start of a list's first item takes its bullet away. A browser would join it to the heading above. */
function takeBullet(typed: Typed): boolean {
  const { root, range } = typed;
  const item = range.collapsed ? itemAround(root, range.startContainer) : undefined;
  if (!item || item.previousElementSibling || isEmptyItem(item)) return false;
  const before = document.createRange();
  before.setStart(item, 0);
  before.setEnd(range.startContainer, range.startOffset);
  if (/[^\t\n ]/.test(before.toString()) || before.cloneContents().querySelector('br, img')) return false;
  if (isNested(root, item)) typed.indent(-1);
  else typed.toggleList(item.parentElement!.localName as ListName);
  return true;
}

/** Makes the change of a `beforeinput` event where the browser would make it badly, and gives whether it did. */
export function takeInput(typed: Typed, retyping: Retyping, event: InputEvent): boolean {
  const { inputType, data } = event;
  const { root, range } = typed;
  const code = CodeSelection.of(root, range);
  if (/^delete(Content|Word|ByCut)/.test(inputType)) {
    const direction = inputType.endsWith('Backward') ? -1 : inputType.endsWith('Forward') ? 1 : 0;
    if (code) return code.delete(direction);
    return (direction < 0 && takeBullet(typed)) || takeDeletion(range, retyping, event);
  }
  if (inputType === 'insertText' && data) {
    giveParagraph(root, range);
    if (!code) return retyping.type(range, data);
    code.type(data);
    return true;
  }
  if (!code) return inputType === 'insertParagraph' && takeEnter(typed);
  if (inputType !== 'insertParagraph' && inputType !== 'insertLineBreak') return false;
  code.breakLine();
  return true;
}
