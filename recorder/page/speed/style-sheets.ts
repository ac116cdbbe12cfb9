import { Digest, digestOf } from './digest';
import type { Root } from './page';
import { watchCalls, watchReads } from './watch-calls';

/** With these, what is on one slide can change how another looks. */
const FAR_REACHING = /:has\(|counters?\(|anchor\(|element\(/;

const readRules = Object.getOwnPropertyDescriptor(CSSStyleSheet.prototype, 'cssRules')!.get!;

export interface StyleState {
  digest: string;
  isFarReaching: boolean;
}

/** A sheet's rules, unknown to `StyleSheets`. There are none for one from another origin, which cannot be changed. */
export function rulesOf(sheet: CSSStyleSheet): Partial<CSSStyleRule & Pick<CSSImportRule, 'styleSheet'>>[] {
  try {
    return [...readRules.call(sheet)];
  } catch {
    return [];
  }
}

/** The page's rules as they are now, since a script can change them without a trace in the markup. */
export class StyleSheets {
  private readonly known = new WeakMap<object, StyleState & { imports: Partial<CSSImportRule>[] }>();
  /** The sheets whose rules a script has had in its hands, and can change at any time. */
  private readonly handedOut = new WeakSet<object>();

  install({ CSSStyleSheet: { prototype } }: Window & typeof globalThis): void {
    watchReads(prototype, /^(cssRules|rules)$/, (sheet) => this.handedOut.add(sheet));
    watchCalls(prototype, /Rule$|^replaceSync$/, (sheet) => this.known.delete(sheet));
    watchCalls(prototype, /^replace$/, (sheet) => this.handedOut.add(sheet));
  }

  read(roots: Root[], leftOut: readonly CSSStyleSheet[]): StyleState {
    const states = roots
      .flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets])
      .filter((sheet) => !leftOut.includes(sheet))
      .flatMap((sheet) => this.statesOf(sheet));
    return {
      digest: String(states.reduce((sum, { digest }) => sum.addText(digest), new Digest())),
      isFarReaching: states.some(({ isFarReaching }) => isFarReaching),
    };
  }

  private statesOf(sheet: CSSStyleSheet): StyleState[] {
    if (this.handedOut.has(sheet) || !this.known.has(sheet)) {
      const rules = rulesOf(sheet);
      const text = rules.map(({ cssText }) => cssText).join();
      const imports = rules.filter((rule) => 'styleSheet' in rule);
      this.known.set(sheet, { digest: digestOf(text), isFarReaching: FAR_REACHING.test(text), imports });
    }
    const { digest, isFarReaching, imports } = this.known.get(sheet)!;
    return [
      { digest: `${sheet.disabled} ${sheet.media.mediaText} ${sheet.href} ${digest}`, isFarReaching },
      ...imports.flatMap(({ styleSheet }) => (styleSheet ? this.statesOf(styleSheet) : [])),
    ];
  }
}
