import type { Editor } from '../core/editor';
import type { Marks } from './marks';

/** Decks switch pointer events off for whatever is not being presented. */
const HITTABLE = '@layer impresario { .step, .step * { pointer-events: auto !important } }';

function elementAt({ stepElements, hitTester }: Editor, { x, y }: PointerEvent): Element | undefined {
  const key = hitTester.hits({ x, y })[0]?.shape.key;
  const step = key === undefined ? undefined : stepElements.elementOf(key);
  // Content may hang out of its slide's box.
  const isMeant = (element: Element): boolean =>
    step ? element.closest('.step') === step : element.matches('.step :not(.step)');
  return document.elementsFromPoint(x, y).find(isMeant) ?? step;
}

/** Lets the person point at an element of any slide, while the wheel and Space still move the camera. */
export function pointAtElement(
  editor: Editor,
  marks: Marks,
  stop: AbortController,
): Promise<Element | undefined> {
  const { canvas, stepElements, mode, notices, selection, stage } = editor;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(HITTABLE);
  document.adoptedStyleSheets.push(sheet);
  let chosen: Element | undefined;
  const choose = (element?: Element): void => {
    chosen = element;
    stop.abort();
  };
  const fromList = (): void =>
    choose(selection.keys[0] ? stepElements.elementOf(selection.keys[0]) : stage.active());
  const closeNotice = notices.show('Click the element to pin. Esc cancels.', {
    buttons: [{ label: 'Choose from a list', run: fromList }],
  });
  const stopWatching = mode.changed.listen(() => mode.isOpen || choose());

  const options = { capture: true, signal: stop.signal };
  const onPointer = (event: PointerEvent): void => {
    if (!event.composedPath().includes(canvas)) return marks.show([]);
    if (event.button > 0 || canvas.input.isSpaceHeld || canvas.input.isDragging) return;
    event.stopPropagation();
    const element = elementAt(editor, event);
    marks.show(element ? [element] : []);
    if (element && event.type === 'pointerup') choose(element);
  };
  for (const type of ['pointermove', 'pointerdown', 'pointerup'] as const)
    addEventListener(type, onPointer, options);
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    choose();
  };
  addEventListener('keydown', onKey, options);

  return new Promise((resolve) => {
    stop.signal.addEventListener('abort', () => {
      document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
      closeNotice();
      stopWatching();
      marks.show([]);
      resolve(chosen);
    });
  });
}
