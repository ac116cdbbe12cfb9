import { TreeState } from './tree-state';

interface Moment {
  readonly tree: TreeState;
  readonly selection: Parameters<Selection['setBaseAndExtent']>;
}

const MAX_MOMENTS = 200;

/** Undo and redo while typing. The browser's own would not know of formatting, which is done without its commands. */
export class TypingHistory {
  #done: Moment[] = [];
  #undone: Moment[] = [];
  #lastKind?: string;

  constructor(private readonly root: Element) {}

  /** Call it before a change. Changes in a row of one `kind` are one step. */
  note(kind?: string): void {
    if (kind === undefined || kind !== this.#lastKind)
      this.#done = [...this.#done.slice(1 - MAX_MOMENTS), this.#now()];
    this.#lastKind = kind;
    this.#undone = [];
  }

  /** Makes the next change a step of its own. */
  endRun(): void {
    this.#lastKind = undefined;
  }

  undo(): void {
    this.#travel(this.#done, this.#undone);
  }

  redo(): void {
    this.#travel(this.#undone, this.#done);
  }

  #now(): Moment {
    const { anchorNode, anchorOffset, focusNode, focusOffset } = getSelection()!;
    return {
      tree: new TreeState(this.root),
      selection: [anchorNode ?? this.root, anchorOffset, focusNode ?? this.root, focusOffset],
    };
  }

  #travel(from: Moment[], to: Moment[]): void {
    const moment = from.pop();
    if (!moment) return;
    to.push(this.#now());
    moment.tree.restore();
    getSelection()!.setBaseAndExtent(...moment.selection);
    this.endRun();
  }
}
