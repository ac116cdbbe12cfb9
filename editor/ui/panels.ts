import { clamp } from '../../deck/numbers';
import { Signal } from '../events/signal';
import type { Settings } from '../state/settings';
import { Lazy } from './lazy';

export type Side = 'left' | 'right' | 'bottom';

export interface PanelOptions<Content extends HTMLElement> {
  readonly id: string;
  readonly label: string;
  readonly side: Side;
  /** Panels on one side are tabs, in this order. */
  readonly order: number;
  /** For a panel that needs more room than the others on its side. It then keeps a width of its own. */
  readonly widthPx?: number;
  /** For a panel that takes the page over when it opens. After a reload, its side shows the first panel instead. */
  readonly closesOnReload?: boolean;
  /**
   * Called when the panel is first shown. The element is in the page only while it shows, and fills its side.
   * Below it has its own height, and gives `var(--size)` to the part of it that stretches.
   */
  create(): Content;
}

export interface Panel extends Omit<PanelOptions<HTMLElement>, 'create'> {
  readonly element: Lazy<HTMLElement>;
}

/** Narrower than this, as on an upright tablet, the list of slides starts folded. */
const ROOMY_WIDTH_PX = 900;
const SIZES_PX = {
  left: { least: 168, usual: 236, most: 480 },
  right: { least: 240, usual: 272, most: 960 },
  bottom: { least: 40, usual: 56, most: 200 },
};
/** The panels at the sides leave this much of the window to the canvas. */
const LEAST_CANVAS_PX = 240;

/** What features put into the overlay, and which of it is folded away. */
export class Panels {
  readonly changed = new Signal();
  /** Small things at the end of the toolbar, before its buttons. */
  readonly widgets: HTMLElement[] = [];
  /** Elements over the whole window, also while presenting. They take no pointer events unless they ask for them. */
  readonly overlays: HTMLElement[] = [];
  /** Elements that place themselves in the part of the canvas that no panel covers. */
  readonly floating: HTMLElement[] = [];
  readonly #panels: Panel[] = [];
  readonly #chosen: Partial<Record<Side, string>> = {};
  readonly #folded = new Set<Side>(innerWidth < ROOMY_WIDTH_PX ? ['left', 'bottom'] : []);
  /** A size that is being dragged, and is not stored yet. */
  #dragged?: { readonly side: Side; readonly sizePx: number };

  constructor(private readonly settings: Settings) {
    addEventListener('resize', () => this.changed.emit());
  }

  add<Content extends HTMLElement>({ create, ...panel }: PanelOptions<Content>): Lazy<Content> {
    const element = new Lazy(create);
    this.#panels.push({ ...panel, element });
    this.changed.emit();
    return element;
  }

  addWidget(element: HTMLElement): void {
    this.widgets.push(element);
    this.changed.emit();
  }

  addOverlay(element: HTMLElement): void {
    this.overlays.push(element);
    this.changed.emit();
  }

  addFloating(element: HTMLElement): void {
    this.floating.push(element);
    this.changed.emit();
  }

  /** The sizes that a side may have in this window. */
  limitsOf(side: Side): { least: number; most: number } {
    const { least, most } = SIZES_PX[side];
    const leftPx = side === 'right' && this.shownOn('left') ? this.sizeOf('left') : 0;
    const roomPx = {
      left: innerWidth / 3,
      right: innerWidth - leftPx - LEAST_CANVAS_PX,
      bottom: innerHeight / 3,
    };
    return { least, most: clamp(Math.floor(roomPx[side]), least, most) };
  }

  /** A side's width. Below, the height of the part that stretches. */
  sizeOf(side: Side): number {
    const stored = this.settings.values.panelSizes[this.#sizeName(side)];
    const usual = Number.isFinite(stored) ? stored! : (this.shownOn(side)?.widthPx ?? SIZES_PX[side].usual);
    const { least, most } = this.limitsOf(side);
    return Math.round(clamp(this.#dragged?.side === side ? this.#dragged.sizePx : usual, least, most));
  }

  /** Shows a size without keeping it. `undefined` puts the kept one back. */
  previewSize(side: Side, sizePx: number | undefined): void {
    this.#dragged = sizePx === undefined ? undefined : { side, sizePx };
    this.changed.emit();
  }

  /** Keeps a size for later visits. `undefined` goes back to the usual one. */
  resize(side: Side, sizePx: number | undefined): void {
    const panelSizes = { ...this.settings.values.panelSizes };
    const { least, most } = this.limitsOf(side);
    if (sizePx === undefined) delete panelSizes[this.#sizeName(side)];
    else panelSizes[this.#sizeName(side)] = Math.round(clamp(sizePx, least, most));
    this.settings.set({ panelSizes });
    this.previewSize(side, undefined);
  }

  #sizeName(side: Side): string {
    const shown = this.shownOn(side);
    return shown?.widthPx ? shown.id : side;
  }

  on(side: Side): Panel[] {
    return this.#panels.filter((panel) => panel.side === side).sort((one, other) => one.order - other.order);
  }

  /** The panel that shows on a side, unless that is folded. */
  shownOn(side: Side): Panel | undefined {
    const panels = this.on(side);
    return this.#folded.has(side)
      ? undefined
      : (panels.find(({ id }) => id === this.#chosen[side]) ?? panels[0]);
  }

  show(id: string): void {
    this.choose(this.#panels.find((panel) => panel.id === id)!.side, id);
  }

  /** Shows a panel on a side, or with `null` folds that side. */
  choose(side: Side, id: string | null): void {
    if (id === null) this.#folded.add(side);
    else this.#folded.delete(side);
    this.#chosen[side] = id ?? this.#chosen[side];
    this.changed.emit();
  }

  toggle(side: Side): void {
    if (!this.#folded.delete(side)) this.#folded.add(side);
    this.changed.emit();
  }
}
