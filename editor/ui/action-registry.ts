import { Signal } from '../events/signal';
import type { Icon } from './icons';
import type { Notices } from './notices';
import { isTyping, matches } from './keys';

export const MENUS = ['File', 'Edit', 'Slide', 'Arrange', 'Timing', 'View'] as const;
export type Menu = (typeof MENUS)[number];

/** Something that the person can do. The menus, the toolbar, the keys and the `?` sheet are all drawn from these. */
export interface Action {
  readonly id: string;
  readonly label: string;
  /** The menu that lists it, and its heading in the `?` sheet. */
  readonly menu: Menu;
  /** Sorts its menu. A line is drawn between actions whose hundreds differ. */
  readonly order: number;
  readonly icon?: Icon;
  /** Bindings such as `Mod+Shift+Z`, `Delete` or `?`. */
  readonly keys?: readonly string[];
  /** An icon in the toolbar's middle, or a labelled button at its end. */
  readonly toolbar?: 'tools' | 'end';
  readonly inContextMenu?: boolean;
  /** Listed in the `?` sheet alone. */
  readonly isKeyOnly?: boolean;
  /** Found by typing in the command palette, and left out of the menus. */
  readonly isPaletteOnly?: boolean;
  /** Other words that people use for it, separated by spaces. The command palette finds it by these too. */
  readonly keywords?: string;
  /** Its keys are listed but left to the browser, as for the clipboard's events. */
  readonly hasNativeKeys?: boolean;
  /** Its keys work while typing in a field, or while presenting, too. */
  readonly worksInFields?: boolean;
  readonly worksWhilePresenting?: boolean;
  /**
   * Whether an edit in progress stays open. Otherwise it is committed first, so that the action finds it in the deck.
   * By default only the View menu's actions leave it open.
   */
  readonly leavesEditsOpen?: boolean;
  /** Asked for while it is still running, it runs once more afterwards. Otherwise the second call does nothing. */
  readonly queuesWhenBusy?: boolean;
  /** Whether it is offered at all, and whether it can be done now. */
  isOffered?(): boolean;
  isEnabled?(): boolean;
  /** Makes it a switch. */
  isChecked?(): boolean;
  /** What it throws is shown as a notice. While a promise that it gives is pending, its button shows as busy. */
  run(event?: KeyboardEvent): unknown;
}

/** What an action does in place of its own work while `applies`, as Delete does while an element is selected. */
export interface Diversion extends Pick<Action, 'isEnabled' | 'run'> {
  applies(): boolean;
}

export class Actions {
  /** After an action was added, began or ended. Emit it when what `isEnabled` or `isChecked` reads has changed. */
  readonly changed = new Signal();
  /** Just before an action runs. */
  readonly starting = new Signal<Action>();
  readonly #byId = new Map<string, Action>();
  readonly #diversions = new Map<string, Diversion>();
  readonly #busy = new Set<Action>();
  readonly #queued = new Set<Action>();

  constructor(private readonly notices: Notices) {}

  add(...actions: Action[]): void {
    for (const action of actions) this.#byId.set(action.id, this.#divertible(action));
    this.changed.emit();
  }

  /** The action with this id need not have been added yet. */
  divert(id: string, diversion: Diversion): void {
    this.#diversions.set(id, diversion);
  }

  isDiverted(id: string): boolean {
    return this.#diversions.get(id)?.applies() ?? false;
  }

  #divertible(action: Action): Action {
    const present = (): Pick<Action, 'isEnabled' | 'run'> => {
      const diversion = this.#diversions.get(action.id);
      return diversion?.applies() ? diversion : action;
    };
    // Not a copy, which would freeze a label or an icon that is a getter.
    return Object.assign(Object.create(action) as Action, {
      isEnabled: () => present().isEnabled?.() ?? true,
      run: (event?: KeyboardEvent) => present().run(event),
    });
  }

  get(id: string): Action | undefined {
    return this.#byId.get(id);
  }

  /** Those on offer that pass `test`, by menu and then by order. */
  list(test: (action: Action) => unknown): Action[] {
    return [...this.#byId.values()]
      .filter((action) => action.isOffered?.() !== false && test(action))
      .sort((one, other) => MENUS.indexOf(one.menu) - MENUS.indexOf(other.menu) || one.order - other.order);
  }

  isBusy(action: Action): boolean {
    return this.#busy.has(action);
  }

  /** Never rejects. Does nothing for an action that is disabled. */
  async run(which: Action | string, event?: KeyboardEvent): Promise<void> {
    const action = typeof which === 'string' ? this.#byId.get(which) : which;
    if (!action || action.isEnabled?.() === false) return;
    if (this.#busy.has(action)) return void (action.queuesWhenBusy && this.#queued.add(action));
    try {
      this.starting.emit(action);
      const result = action.run(event);
      if (result instanceof Promise) {
        this.#busy.add(action);
        this.changed.emit();
        await result;
      }
    } catch (error) {
      this.notices.fail(error);
    }
    this.#busy.delete(action);
    this.changed.emit();
    if (this.#queued.delete(action)) await this.run(action);
  }

  /** Runs the action that a key is bound to, if any. */
  press(event: KeyboardEvent, isPresenting: boolean): void {
    const isInField = isTyping(event);
    const bound = this.list(
      (action) =>
        !action.hasNativeKeys &&
        (!isPresenting || action.worksWhilePresenting) &&
        (!isInField || action.worksInFields) &&
        action.keys?.some((binding) => matches(binding, event)),
    );
    const action = bound.find((candidate) => candidate.isEnabled?.() !== false);
    if (action || (bound.length > 0 && !isPresenting)) event.preventDefault();
    if (action) void this.run(action, event);
  }
}
