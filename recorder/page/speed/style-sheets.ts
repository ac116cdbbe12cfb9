import { digestOf } from './digest';
import type { Root } from './page';

/** With these, what is on one slide can change how another looks. */
const FAR_REACHING = /:has\(|counters?\(|anchor\(|element\(/;

export interface StyleState {
  digest: string;
  isFarReaching: boolean;
}

function textOf(sheet: CSSStyleSheet): string {
  try {
    const rules = [...sheet.cssRules] as Partial<CSSImportRule>[];
    const texts = rules.map(({ cssText, styleSheet }) => (styleSheet ? textOf(styleSheet) : cssText));
    return `${sheet.disabled} ${sheet.media.mediaText} ${texts.join()}`;
  } catch {
    // A sheet from another origin can be neither read nor changed.
    return `${sheet.disabled} ${sheet.href}`;
  }
}

/** The page's rules as they are now, since a script can change them without a trace in the markup. */
export function readStyles(roots: Root[], leftOut: readonly CSSStyleSheet[]): StyleState {
  const texts = roots
    .flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets])
    .filter((sheet) => !leftOut.includes(sheet))
    .map(textOf);
  return {
    digest: digestOf(texts.join()),
    isFarReaching: texts.some((text) => FAR_REACHING.test(text)),
  };
}
