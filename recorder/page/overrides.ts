import type { Realm } from './real-time';

const { animate } = Element.prototype;
/** The browser's own, which sees the overrides. */
export const realComputedStyle = getComputedStyle.bind(window);

function pathTo(element: Element): string {
  const parent = element.parentNode!;
  if (parent.nodeType === Node.DOCUMENT_NODE) return ':root';
  const outer = element.parentElement ? pathTo(element.parentElement) : ':host';
  return `${outer}>:nth-child(${[...parent.children].indexOf(element) + 1})`;
}

/** One CSS property of one element or pseudo-element, held at a value of the recorder's. */
export class Override {
  readonly animation: Animation;
  private readonly effect: KeyframeEffect;
  /** Only for a property that the page has declared `!important`, which an animation does not beat. */
  private sheet?: CSSStyleSheet;
  private value?: string;

  constructor(
    readonly element: Element,
    private readonly pseudo: string | null,
    private readonly property: string,
  ) {
    this.animation = animate.call(element, null, { fill: 'both', pseudoElement: pseudo });
    this.animation.persist();
    this.effect = this.animation.effect as KeyframeEffect;
  }

  set(value: string): void {
    const isFirst = this.value === undefined;
    const before = isFirst && this.computed();
    this.value = value;
    const name = this.property.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    this.effect.setKeyframes({ [name]: [value, value] });
    if (isFirst && before !== value && this.computed() === before)
      this.sheet = new this.element.ownerDocument.defaultView!.CSSStyleSheet();
    this.writeSheet();
  }

  lift(): void {
    this.effect.target = null;
    if (this.sheet) this.sheet.disabled = true;
  }

  restore(): void {
    this.effect.target = this.element;
    this.writeSheet();
  }

  cancel(): void {
    this.animation.cancel();
    this.sheet?.replaceSync('');
  }

  private computed(): string {
    return realComputedStyle(this.element, this.pseudo).getPropertyValue(this.property);
  }

  private writeSheet(): void {
    const { sheet, element } = this;
    if (!sheet || !element.isConnected) return;
    // Among important declarations, one in a layer beats those outside.
    sheet.replaceSync(
      `@layer{${pathTo(element)}${this.pseudo ?? ''}{${this.property}:${this.value}!important}}`,
    );
    sheet.disabled = false;
    const { adoptedStyleSheets } = element.getRootNode() as Document | ShadowRoot;
    if (!adoptedStyleSheets.includes(sheet)) adoptedStyleSheets.push(sheet);
  }
}

/**
 * Changes how elements look without the page's knowing. Each change is an animation that has ended and holds its
 * value, so it touches no attribute and starts no transition. `getAnimations` and `getComputedStyle` leave it out.
 */
export class Overrides {
  private readonly byElement = new Map<Element, Set<Override>>();
  private readonly animations = new WeakSet<Animation>();

  install(realm: Realm): void {
    for (const { prototype } of [realm.Document, realm.ShadowRoot, realm.Element]) {
      prototype.getAnimations = new Proxy(prototype.getAnimations, {
        apply: (get, target, args) =>
          (Reflect.apply(get, target, args) as Animation[]).filter((each) => !this.animations.has(each)),
      });
    }
    const compute = realm.getComputedStyle.bind(realm);
    realm.getComputedStyle = (element, pseudo) => {
      const style = compute(element, pseudo);
      return this.byElement.has(element) ? this.withoutOverrides(style, element) : style;
    };
  }

  add(element: Element, pseudo: string | null, property: string): Override {
    const override = new Override(element, pseudo, property);
    this.animations.add(override.animation);
    this.byElement.set(element, (this.byElement.get(element) ?? new Set<Override>()).add(override));
    return override;
  }

  remove(override: Override): void {
    override.cancel();
    const others = this.byElement.get(override.element);
    if (others?.delete(override) && others.size === 0) this.byElement.delete(override.element);
  }

  /** Runs `read` with the styles as the page has set them, on one element or on all. */
  lifted<Result>(read: () => Result, element?: Element): Result {
    const sets = element ? [this.byElement.get(element) ?? []] : [...this.byElement.values()];
    const overrides = sets.flatMap((set) => [...set]);
    for (const override of overrides) override.lift();
    try {
      return read();
    } finally {
      for (const override of overrides) override.restore();
    }
  }

  private withoutOverrides(style: CSSStyleDeclaration, element: Element): CSSStyleDeclaration {
    const isAffected = (name: unknown): boolean =>
      /background|content|image|mask|list|snap|object/i.test(String(name));
    return new Proxy(style, {
      get: (_, name) => {
        const value: unknown = Reflect.get(style, name);
        if (typeof value !== 'function')
          return isAffected(name) ? this.lifted(() => Reflect.get(style, name), element) : value;
        return (...args: unknown[]) => {
          const call = (): unknown => value.apply(style, args);
          return isAffected(args[0]) ? this.lifted(call, element) : call();
        };
      },
    });
  }
}
