import { NEW_SLIDE_TITLE } from '../../deck/layouts/room';
import { type StepKey, stepOf } from '../../deck/model/deck';
import { dot, normalise, subtract, type Vector } from '../../deck/placement/space';
import { hasClass } from '../../deck/source/attributes';
import { editableTag } from '../../deck/structure/content';
import { rendersMarkdown } from '../../stage/written-content';
import type { Editor } from '../core/editor';
import { face } from '../slides/framing';
import { FormatBar, HIGHLIGHT } from './format/bar';
import { Formatter } from './format/formatter';
import { SlideTyping } from './slide-typing';
import { listenToTyping } from './typing-input';
import { type CaretOptions, placeCaret } from './caret';

export interface TypingOptions extends CaretOptions {
  /** Makes the typing one undo step with an earlier edit. */
  readonly run?: object;
}

const TYPING = 'data-impresario-typing';
// Decks switch pointer events and selection off, and other slides may lie in front of this one.
const SHEET = `@layer impresario {
  .step { pointer-events: none !important }
  [${TYPING}], [${TYPING}] * {
    pointer-events: auto !important; user-select: text !important; -webkit-user-select: text !important;
    cursor: text !important;
  }
  [${TYPING}] { outline: 2px solid #2f63e8 !important; outline-offset: 4px !important }
  ::highlight(${HIGHLIGHT}) { background-color: #2f63e855 }
}`;
/** A line that is lower than this on the screen is brought nearer for typing. */
const LEGIBLE_PX = 14;
/** The cosine of the angle by which a slide may be turned from the camera for typing. */
const UPRIGHT = 0.9;

const bars = new WeakMap<Editor, FormatBar>();

function barOf(editor: Editor): FormatBar {
  if (!bars.has(editor)) {
    bars.set(editor, new FormatBar(editor));
    editor.panels.addOverlay(bars.get(editor)!);
  }
  return bars.get(editor)!;
}

/** Whether an element's first line is in view, large enough and about upright. */
function isLegible({ scene, viewport }: Editor, key: StepKey, element: Element): boolean {
  const [topLeft, topRight, , bottomLeft] = scene.shape(key).corners as [Vector, Vector, Vector, Vector];
  const runsAlong = (end: Vector, axis: Vector): boolean =>
    dot(normalise(subtract(end, topLeft)), axis) > UPRIGHT;
  if (!runsAlong(topRight, viewport.projection.right) || !runsAlong(bottomLeft, viewport.projection.down))
    return false;
  const range = document.createRange();
  range.selectNodeContents(element);
  const [line] = range.getClientRects();
  const free = viewport.freeArea();
  const isInView =
    line &&
    line.left >= free.left &&
    line.right <= free.right &&
    line.top >= free.top &&
    line.bottom <= free.bottom;
  return Boolean(isInView) && line!.height >= LEGIBLE_PX;
}

const keepsCaret = (target: EventTarget): boolean =>
  target instanceof Element && target.hasAttribute('data-keeps-caret');

/** Makes a slide's element editable, and gives the way to put everything back. */
function makeEditable({ canvas }: Editor, element: HTMLElement): () => void {
  const ownEditable = element.contentEditable;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(SHEET);
  document.adoptedStyleSheets.push(sheet);
  element.setAttribute(TYPING, '');
  element.contentEditable = 'true';
  document.execCommand('defaultParagraphSeparator', false, 'p');
  element.focus({ preventScroll: true });
  canvas.style.display = 'none';
  return () => {
    getSelection()!.removeAllRanges();
    element.contentEditable = ownEditable;
    element.removeAttribute(TYPING);
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    canvas.style.removeProperty('display');
    canvas.focus();
  };
}

/** Lets the person type in a slide on the canvas. Leaving it, in any way, commits the change as one undo step. */
export function editText(editor: Editor, key: StepKey, options: TypingOptions = {}): void {
  const { deckStore, stepElements } = editor;
  deckStore.edits.finish();
  const step = stepOf(deckStore.deck, key);
  editableTag(deckStore.deck, step);

  const element = stepElements.elementOf(key);
  const listening = new AbortController();
  const { signal } = listening;
  const formatter = new Formatter(
    element,
    rendersMarkdown(deckStore.deck) && hasClass(step, 'markdown'),
    signal,
  );
  const bar = barOf(editor);
  const edit = new SlideTyping(editor, key, formatter, options.run, () => {
    listening.abort();
    bar.attach(undefined);
    makeUneditable();
  });
  const finish = (): void => edit.finish();
  /** The selection from before a dialog, such as the command palette. Typing goes on if that is closed again. */
  let beforeDialog: Range | undefined;
  const finishOutside = (event: Event): void => {
    const path = event.composedPath();
    if (path.includes(editor.dialogs)) beforeDialog ??= formatter.range.cloneRange();
    else if (path.includes(element)) {
      bar.open(undefined);
      if (beforeDialog) {
        const { startContainer, startOffset, endContainer, endOffset } = beforeDialog;
        getSelection()!.setBaseAndExtent(startContainer, startOffset, endContainer, endOffset);
      }
      beforeDialog = undefined;
    } else if (!path.includes(bar) && !(event.type === 'pointerdown' && path.some(keepsCaret))) finish();
  };

  listenToTyping(editor, { key, formatter, bar, finish, signal });
  const makeUneditable = makeEditable(editor, element);
  edit.begin();
  // The title of a new slide is there to be typed over.
  placeCaret(element, { selectsAll: element.textContent.trim() === NEW_SLIDE_TITLE, ...options });
  if (!options.within || !isLegible(editor, key, options.within)) face(editor, key);
  bar.attach(formatter);
  // Going to another window does neither, and leaves the typing open.
  for (const type of ['pointerdown', 'focusin'])
    addEventListener(type, finishOutside, { signal, capture: true });
}
