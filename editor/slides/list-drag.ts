import { clamp } from '../../deck/numbers';

const START_PX = { mouse: 4, touch: 6 };
/** The list scrolls while the pointer is this near to its end, and faster further out. */
const SCROLL_EDGE_PX = 32;

export interface DragTarget {
  readonly scroller: HTMLElement;
  readonly rowCount: number;
  readonly rowPx: number;
  /** The drag would drop before this row; `undefined` once it is over. */
  show(index: number | undefined): void;
  drop(index: number): void;
  /** The pointer was released where it was pressed. */
  click(): void;
}

/** Follows one press on the list of slides until it is a click, a drop, or cancelled. */
export function followPress(press: PointerEvent, target: DragTarget): void {
  const { scroller } = target;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let screenY = press.clientY;
  let index: number | undefined;
  let frame = 0;

  const aim = (): void => {
    const { top } = scroller.getBoundingClientRect();
    const aimed = clamp(Math.round((screenY - top + scroller.scrollTop) / target.rowPx), 0, target.rowCount);
    if (aimed !== index) target.show((index = aimed));
  };
  const scroll = (): void => {
    const { top, bottom } = scroller.getBoundingClientRect();
    scroller.scrollTop += (screenY - clamp(screenY, top + SCROLL_EDGE_PX, bottom - SCROLL_EDGE_PX)) / 3;
    aim();
    frame = requestAnimationFrame(scroll);
  };
  const end = (): void => {
    listening.abort();
    cancelAnimationFrame(frame);
    target.show(undefined);
  };
  const onMove = ({ pointerId, clientY }: PointerEvent): void => {
    if (pointerId !== press.pointerId) return;
    screenY = clientY;
    const startPx = press.pointerType === 'touch' ? START_PX.touch : START_PX.mouse;
    if (frame) aim();
    else if (Math.abs(screenY - press.clientY) >= startPx) scroll();
  };
  const onUp = ({ pointerId }: PointerEvent): void => {
    if (pointerId !== press.pointerId) return;
    end();
    if (index === undefined) target.click();
    else target.drop(index);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopImmediatePropagation();
    end();
  };

  scroller.setPointerCapture(press.pointerId);
  addEventListener('pointermove', onMove, options);
  addEventListener('pointerup', onUp, options);
  addEventListener('pointercancel', end, options);
  addEventListener('keydown', onKey, options);
  addEventListener('blur', end, { signal: listening.signal });
}
