import { Signal } from '../events/signal';
import { Lazy } from './lazy';

export type Side = 'left' | 'right' | 'bottom';

export interface PanelOptions<Content extends HTMLElement> {
  readonly id: string;
  readonly label: string;
  readonly side: Side;
  /** Panels on one side are tabs, in this order. */
  readonly order: number;
  /**
   * Called when the panel is first shown. The element is in the page only while it shows, and fills its side:
   * 212 px on the left, 256 on the right, its own height below.
   */
  create(): Content;
}

export interface Panel extends Omit<PanelOptions<HTMLElement>, 'create'> {
  readonly element: Lazy<HTMLElement>;
}

/** Narrower than this, as on an upright tablet, the list of slides starts folded. */
const ROOMY_WIDTH_PX = 900;

/** What features put into the overlay, and which of it is folded away. */
export class Panels {
  readonly changed = new Signal();
  /** Small things at the end of the toolbar, before its buttons. */
  readonly widgets: HTMLElement[] = [];
  /** Elements over the whole window, also while presenting. They take no pointer events unless they ask for them. */
  readonly overlays: HTMLElement[] = [];
  private readonly panels: Panel[] = [];
  private readonly chosen: Partial<Record<Side, string>> = {};
  private readonly folded = new Set<Side>(innerWidth < ROOMY_WIDTH_PX ? ['left', 'bottom'] : []);

  add<Content extends HTMLElement>({ create, ...panel }: PanelOptions<Content>): Lazy<Content> {
    const element = new Lazy(create);
    this.panels.push({ ...panel, element });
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

  on(side: Side): Panel[] {
    return this.panels.filter((panel) => panel.side === side).sort((one, other) => one.order - other.order);
  }

  /** The panel that shows on a side, unless that is folded. */
  shownOn(side: Side): Panel | undefined {
    const panels = this.on(side);
    return this.folded.has(side)
      ? undefined
      : (panels.find(({ id }) => id === this.chosen[side]) ?? panels[0]);
  }

  show(id: string): void {
    const { side } = this.panels.find((panel) => panel.id === id)!;
    this.chosen[side] = id;
    this.folded.delete(side);
    this.changed.emit();
  }

  toggle(side: Side): void {
    if (!this.folded.delete(side)) this.folded.add(side);
    this.changed.emit();
  }
}
