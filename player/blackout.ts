import type { Stage } from '../stage/stage';

const KEY_B = 66;

/** impress.js 1.0 sends no event for a blackout, but every release hides its canvas in this way. */
const isBlackedOut = ({ canvas }: Stage): boolean => canvas.style.display === 'none';

/** Ends a blackout by the plugin's own key, so that the plugin knows. */
export function liftBlackout(stage: Stage): void {
  if (isBlackedOut(stage)) document.dispatchEvent(new KeyboardEvent('keydown', { keyCode: KEY_B }));
}

/** Calls `listener` as each blackout begins and ends, until `signal` is aborted. */
export function onBlackout(stage: Stage, listener: (isOn: boolean) => void, signal: AbortSignal): void {
  let wasOn = isBlackedOut(stage);
  const observer = new MutationObserver(() => {
    if (wasOn !== isBlackedOut(stage)) listener((wasOn = !wasOn));
  });
  observer.observe(stage.canvas, { attributeFilter: ['style'] });
  signal.addEventListener('abort', () => observer.disconnect());
}
