import { isInSight } from './in-sight';
import { type Override, type Overrides, realComputedStyle } from './overrides';
import { type PictureUse, replaceUrls } from './picture-uses';
import type { Scopes } from './scopes';

/** A still picture to show in place of an animated one. */
export interface Substitute {
  address: string;
  /** In pixels, unless it is a drawing. */
  width?: number;
}

const BACKGROUND_SIZES: Record<string, string> = { fill: '100% 100%', none: 'auto', cover: 'cover' };

/** One place where the page shows pictures, and the way to show others there. */
export class PictureSlot {
  /** When it first came into sight. */
  seenMs?: number;
  /** Whether it was shown, in sight or not, at frame 0. */
  isFromStart = false;
  /** Set once it is known that none of its pictures is animated. */
  isStill = false;
  /** Names the substitutes that it shows. */
  state = '';
  private readonly held = new Map<string, Override>();
  private svgHref?: { own: string; substitute: string };

  constructor(
    public use: PictureUse,
    private readonly overrides: Overrides,
    private readonly scopes: Scopes,
  ) {}

  get isInSight(): boolean {
    return isInSight(this.use.element, this.use.pseudo !== null);
  }

  /** Takes a use that was found in the same place. Gives whether it has the same pictures. */
  update(use: PictureUse): boolean {
    if (use.value === this.use.value || use.value === this.svgHref?.substitute) return true;
    if (use.urls.join() !== this.use.urls.join()) return false;
    this.use = use;
    this.state = '';
    return true;
  }

  async show(substitutes: Map<string, Substitute>): Promise<void> {
    const { element, way, value } = this.use;
    const own = substitutes.get(value)!;
    if (way === 'img') {
      // A picture from `srcset` has more pixels than it takes room.
      const density = own.width && own.width / (element as HTMLImageElement).naturalWidth;
      const url = `url("${own.address}")`;
      this.hold(
        'content',
        density && density !== 1 && density < Infinity ? `image-set(${url} ${density}x)` : url,
      );
    } else if (way === 'replaced') this.showAsBackground(own.address);
    else if (way === 'svg') await this.showInSvg(own.address);
    else
      this.hold(
        way,
        replaceUrls(value, (url) => substitutes.get(url)?.address),
      );
  }

  /** Gives the place back to the page's own pictures. */
  release(): void {
    for (const override of this.held.values()) this.overrides.remove(override);
    this.held.clear();
    const { href } = this.use.element as SVGImageElement;
    const { own, substitute } = this.svgHref ?? {};
    if (own && href.baseVal === substitute) this.scopes.unnoticed(() => (href.baseVal = own));
  }

  /** For an element whose picture CSS cannot replace. Its own is moved out of its box. */
  private showAsBackground(address: string): void {
    if (this.held.size === 0) {
      const { objectFit, objectPosition } = realComputedStyle(this.use.element);
      this.hold('background-size', BACKGROUND_SIZES[objectFit] ?? 'contain');
      this.hold('background-position', objectPosition);
      this.hold('background-origin', 'content-box');
      this.hold('background-repeat', 'no-repeat');
      this.hold('object-position', '-100000px 0px');
    }
    this.hold('background-image', `url("${address}")`);
  }

  /** No style reaches the picture of an SVG `<image>`, so here alone an attribute changes. */
  private async showInSvg(address: string): Promise<void> {
    const image = this.use.element as SVGImageElement & Pick<HTMLImageElement, 'decode'>;
    this.svgHref = { own: this.svgHref?.own ?? image.href.baseVal, substitute: address };
    this.scopes.unnoticed(() => (image.href.baseVal = address));
    await image.decode().catch(() => {});
  }

  private hold(property: string, value: string): void {
    const { element, pseudo } = this.use;
    if (!this.held.has(property)) this.held.set(property, this.overrides.add(element, pseudo, property));
    this.held.get(property)!.set(value);
  }
}
