import { css, html, type TemplateResult } from 'lit';
import type { Panels, Side } from '../ui/panels';

const KEY_STEP_PX = 16;
/** Which way the pointer goes for a side to grow. */
const GROWTH = { left: { x: 1, y: 0 }, right: { x: -1, y: 0 }, bottom: { x: 0, y: -1 } };
const ARROWS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const resizerStyles = css`
  .resizer {
    --reach: 7px;
    position: absolute;
    z-index: 1;
    outline: 0;
    touch-action: none;
  }
  @media (any-pointer: coarse) {
    .resizer {
      --reach: 15px;
    }
  }
  :is(.left, .right) > .resizer {
    inset-block: 0;
    width: var(--reach);
    cursor: col-resize;
  }
  .left > .resizer {
    left: calc(100% - 2px);
  }
  .right > .resizer {
    right: calc(100% - 2px);
  }
  .bottom > .resizer {
    inset: auto 0 calc(100% - 2px);
    height: var(--reach);
    cursor: row-resize;
  }
  .resizer:is(:hover, :active, :focus-visible) {
    background: linear-gradient(var(--accent) 0 0) no-repeat 0 0 / 3px 100%;
  }
  .right > .resizer {
    background-position: right !important;
  }
  .bottom > .resizer {
    background-position: bottom !important;
    background-size: 100% 3px !important;
  }
`;

function followDrag(panels: Panels, side: Side, press: PointerEvent): void {
  if (press.button !== 0) return;
  const startPx = panels.sizeOf(side);
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const sizeAt = ({ clientX, clientY }: PointerEvent): number =>
    startPx + (clientX - press.clientX) * GROWTH[side].x + (clientY - press.clientY) * GROWTH[side].y;
  const cancel = (): void => {
    listening.abort();
    panels.previewSize(side, undefined);
  };
  const onUp = (event: PointerEvent): void => {
    cancel();
    if (sizeAt(event) !== startPx) panels.resize(side, sizeAt(event));
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopImmediatePropagation();
    cancel();
  };
  (press.currentTarget as Element).setPointerCapture(press.pointerId);
  addEventListener('pointermove', (event) => panels.previewSize(side, sizeAt(event)), options);
  addEventListener('pointerup', onUp, options);
  addEventListener('pointercancel', cancel, options);
  addEventListener('keydown', onKey, options);
  addEventListener('blur', cancel, { signal: listening.signal });
}

function stepByKey(panels: Panels, side: Side, event: KeyboardEvent): void {
  const arrow = ARROWS[event.key];
  const { least, most } = panels.limitsOf(side);
  const steps = arrow && (arrow[0] * GROWTH[side].x + arrow[1] * GROWTH[side].y) * (event.shiftKey ? 4 : 1);
  const sizePx =
    steps === undefined ? { Home: least, End: most }[event.key] : panels.sizeOf(side) + steps * KEY_STEP_PX;
  if (sizePx === undefined && event.key !== 'Enter') return;
  event.preventDefault();
  panels.resize(side, sizePx);
}

/** The edge of a side, to drag or to step with the arrows. A double click or Enter gives the usual size back. */
export function renderResizer(panels: Panels, side: Side, sideName: string): TemplateResult {
  const { least, most } = panels.limitsOf(side);
  return html`<div
    class="resizer"
    role="separator"
    tabindex="0"
    aria-label="Resize the ${sideName.toLowerCase()}"
    aria-orientation=${side === 'bottom' ? 'horizontal' : 'vertical'}
    aria-valuemin=${least}
    aria-valuemax=${most}
    aria-valuenow=${panels.sizeOf(side)}
    @pointerdown=${(event: PointerEvent) => followDrag(panels, side, event)}
    @dblclick=${() => panels.resize(side, undefined)}
    @keydown=${(event: KeyboardEvent) => stepByKey(panels, side, event)}
  ></div>`;
}
