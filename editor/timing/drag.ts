export interface DragHandlers {
  /** Called once the pointer has really moved, with how far it is to the right of where it went down. */
  move(byPx: number, event: PointerEvent): void;
  end(isCancelled: boolean): void;
}

const START_PX = 3;

/** Follows a pointer sideways from a `pointerdown`. Esc, `pointercancel` and a lost focus cancel it. */
export function followDrag(down: PointerEvent, { move, end }: DragHandlers): void {
  if (down.button !== 0) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;
  const finish = (isCancelled: boolean): void => {
    listening.abort();
    end(isCancelled);
  };
  const onPointer = (event: PointerEvent): void => {
    if (event.pointerId !== down.pointerId) return;
    if (event.type !== 'pointermove') return finish(event.type === 'pointercancel');
    hasMoved ||= Math.abs(event.clientX - down.clientX) >= START_PX;
    if (hasMoved) move(event.clientX - down.clientX, event);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    finish(true);
  };
  (down.currentTarget as Element).setPointerCapture(down.pointerId);
  for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const)
    addEventListener(type, onPointer, options);
  addEventListener('keydown', onKey, options);
  addEventListener('blur', () => finish(true), { signal: listening.signal });
}
