import { type Release, RELEASES } from '../deck/placement/release';

type Move = (...args: unknown[]) => HTMLElement | false | undefined;

/** What `impress(rootId)` gives. Each member is missing from some release; before 0.3 there is nothing. */
export interface ImpressApi {
  init?: () => void;
  goto?: Move;
  stepTo?: Move;
  next?: Move;
  prev?: Move;
  tear?: () => void;
  lib?: { rotation?: unknown; util?: Record<string, unknown> };
}

export interface ImpressGlobal {
  (rootId?: string, options?: object): ImpressApi | null | undefined;
  supported?: boolean;
  getConfig?: () => { width: number; height: number; maxScale: number } | null;
}

/** The global `impress`. Without impress.js, or before 0.3, that name gives the element `#impress` instead. */
export function impressGlobal(): ImpressGlobal | undefined {
  const { impress } = window as { impress?: unknown };
  return typeof impress === 'function' ? (impress as ImpressGlobal) : undefined;
}

/** Whether `init()` has run. `goto` looks at its argument only then, and goes nowhere for one with no id. */
export function isInitialised(api: ImpressApi): boolean {
  let wasAsked = !api.init;
  const probe = {
    get id(): string {
      wasAsked = true;
      return '';
    },
  };
  try {
    if (api.init) api.goto?.(probe);
  } catch {
    return true;
  }
  return wasAsked;
}

/** Tells the release from what it can do. The script's text is out of reach on `file://`. */
export function runningRelease(api: ImpressApi, root: HTMLElement): Release {
  const impress = impressGlobal();
  if (!api.tear) {
    if (api.init || api.stepTo || impress?.supported) return RELEASES['0.5'];
    return RELEASES[root.style.transform.includes('scaleX') ? '0.1' : '0.2'];
  }
  const config = impress?.getConfig?.();
  if (!config) return RELEASES[api.lib?.util?.getUrlParamValue ? '1.1' : '1.0'];
  return {
    // 2.0.0 and master differ only inside the substep plugin, where nothing can be seen from outside.
    ...RELEASES['2.0'],
    relativeFrames: Boolean(api.lib?.rotation),
    canvas: { width: config.width, height: config.height },
    maxScale: config.maxScale,
  };
}
