/** Finds out, by trying, what an element needs so that an offset moves it and nothing else. */
import { inlineBoxStyles, NO_OFFSET, type Offset, OFFSET_PROPERTIES } from '../../deck/elements/offset';
import type { StyleEdits } from '../../deck/styles/declarations';
import { applyStyleEdits } from '../../stage/content-patch';
import { endTransitions, isInline, isInsideSvg, isTransformed, readOffset, untransformed } from './measure';

export interface Needs {
  /** Declarations that must go with an offset. */
  readonly box: StyleEdits;
  /** The properties that a style sheet or an animation holds unless they are `!important`. */
  readonly contested: readonly string[];
  /** The offset that it has from style sheets alone. */
  readonly unstyled: Offset;
}

/** Layout rounds lines to whole pixels. */
const STILL_PX = 1.01;
const MAX_WATCHED_NODES = 1000;
const TRIED = { translate: '123px 45px', rotate: '67deg', scale: '0.89' };

/** Gives an element's `style` some edits until the function that it returns is called. */
export function lendStyle(element: Element, edits: StyleEdits): () => void {
  const { style } = element as HTMLElement;
  const own = style.cssText;
  if (Object.keys(edits).length === 0) return () => {};
  applyStyleEdits(element, edits);
  endTransitions(element);
  return () => {
    style.cssText = own;
    applyStyleEdits(element, {});
    endTransitions(element);
  };
}

export function withLentStyle<Result>(element: Element, edits: StyleEdits, read: () => Result): Result {
  const giveBack = lendStyle(element, edits);
  try {
    return read();
  } finally {
    giveBack();
  }
}

/** The edges of the step, and of the words and boxes in it. */
function layoutOf(step: Element): number[] {
  const nodes = document.createTreeWalker(step, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  const boxes = [step.getBoundingClientRect()];
  while (nodes.nextNode() && boxes.length < MAX_WATCHED_NODES) {
    const node = nodes.currentNode;
    if (node instanceof Text && node.data.trim()) {
      range.setStart(node, node.data.search(/\S/));
      range.setEnd(node, node.data.trimEnd().length);
      boxes.push(range.getBoundingClientRect());
    } else if (
      node instanceof Element &&
      !(node.textContent.trim() && /^inline(-block)?$/.test(getComputedStyle(node).display))
    ) {
      boxes.push(node.getBoundingClientRect());
    }
  }
  return boxes.flatMap(({ left, top, right, bottom }) => [left, top, right, bottom]);
}

/** The declarations with which an offset leaves the layout as it is, if there are any such. */
function quietBox(root: Element, step: Element, element: Element): StyleEdits | undefined {
  if (isTransformed(element) || isInsideSvg(element)) return {};
  const style = getComputedStyle(element);
  const beyondLine = (side: string): number =>
    ['padding-*', 'border-*-width'].reduce(
      (sum, name) => sum + parseFloat(style.getPropertyValue(name.replace('*', side))),
      0,
    );
  const candidates = isInline(element) ? inlineBoxStyles([beyondLine('top'), beyondLine('bottom')]) : [{}];
  return untransformed(root, step, [element], () => {
    const before = layoutOf(step);
    return candidates.find((box) =>
      withLentStyle(element, { ...box, translate: '0px' }, () => {
        const after = layoutOf(step);
        return !isInline(element) && before.every((edge, at) => Math.abs(edge - after[at]!) <= STILL_PX);
      }),
    );
  });
}

/** What an element needs, or why no offset would do, as a sentence for the author. */
export function findNeeds(root: Element, step: Element, element: Element): Needs | string {
  const box = quietBox(root, step, element);
  if (!box) {
    return isInline(element)
      ? 'It runs with the text around it, which would reflow. Press Esc for the block that it is in.'
      : 'A part of it is positioned against the slide, and would jump. Select that part itself.';
  }
  const contested = withLentStyle(element, TRIED, () =>
    OFFSET_PROPERTIES.filter((property) => getComputedStyle(element)[property] !== TRIED[property]),
  );
  const { offsetWidth: width = 0, offsetHeight: height = 0 } = element as HTMLElement;
  const bare = { translate: null, rotate: null, scale: null };
  const unstyled = isInline(element)
    ? NO_OFFSET
    : withLentStyle(element, bare, () => readOffset(element, { width, height }));
  return { box, contested, unstyled };
}
