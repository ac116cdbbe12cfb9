import type { Stage } from '../../stage/stage';

type Navigation = Partial<Record<'next' | 'goto', (step?: string | number | HTMLElement) => unknown>>;

/**
 * Calls `onTurn` when the deck's script answers the end of a sound or video with `next()`, or with `goto()` and that
 * step's index. The stage holds off the call itself, as it does every other.
 */
export function watchTurnsAtEnd(
  stage: Stage,
  onTurn: (media: HTMLMediaElement, stepIndex?: number) => void,
): void {
  const { impress } = window as { impress?: (rootId?: string, options?: object) => Navigation | undefined };
  // Patched copies take options, and some fail without.
  const api = typeof impress === 'function' ? impress(stage.root.id, {}) : undefined;
  for (const name of ['next', 'goto'] as const) {
    const held = api?.[name];
    if (!held) continue;
    api[name] = (step) => {
      const { event } = window;
      if (event?.type === 'ended' && event.target instanceof HTMLMediaElement) {
        // jQuery gives a list.
        const named: unknown = step && typeof step === 'object' ? (Reflect.get(step, 0) ?? step) : step;
        const isNamed = (each: HTMLElement, index: number): boolean =>
          each === named || each.id === named || index === named;
        onTurn(event.target, name === 'goto' ? stage.steps().findIndex(isNamed) : undefined);
      }
      return held(step);
    };
  }
}
