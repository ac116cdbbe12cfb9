import type { Mark } from '../../deck/changes/marks';
import type { StepKey } from '../../deck/model/deck';
import { Signal } from '../events/signal';
import { keep, recall, swapTabNote } from '../files/browser-store';

/** What is written down about a take, beside its sound. */
interface TakeFacts {
  /** Its page's name and a number. */
  readonly id: string;
  readonly beganAtMs: number;
  /** Its slide, as it can be found again after a reload. */
  readonly mark: Mark;
  /** Its slide after later edits, which a reload may or may not keep. */
  laterMark?: Mark;
  /** Shared by the takes of one recording. Release 0.2.0 did not write it. */
  readonly run?: string;
  /** When the author unticked it in the review, or ticked another take of its slide. */
  passedOverAtMs?: number;
  readonly title: string;
  /** When each substep came on, counted from its start. */
  readonly substepsMs: number[];
  /** Set once its clip has been stored. */
  src?: string;
}

/** What the microphone heard during one visit to a slide. */
export interface Take extends TakeFacts {
  /** Its slide in this page, once that is known. */
  stepKey?: StepKey;
  /** The recorder's file, in the pieces in which it came. */
  readonly pieces: Blob[];
}

const FACTS = 'take ';
const PIECES = 'take-piece ';

const pieceName = ({ id }: TakeFacts, index: number): string =>
  `${PIECES}${id} ${String(index).padStart(6, '0')}`;

/** The recording that a take came from. Where that is not known, its page stands for it. */
export const runOf = ({ run, id }: Take): string => run ?? id.split(' ')[0]!;

/** The takes that have been neither kept nor discarded. Each is written to the browser as it is spoken. */
export class TakeStore {
  readonly changed = new Signal();
  /** In the order in which they were spoken. */
  takes: Take[] = [];
  readonly #page = `takes-${Math.random().toString(36).slice(2)}`;
  /** That of the page that this tab showed before, whose lock may not have gone yet. */
  readonly #formerPage = swapTabNote('takes', this.#page);
  #count = 0;
  #runCount = 0;

  constructor(private readonly onRefused: () => void) {}

  /** Takes in what pages that are closed have left. */
  async recover(): Promise<void> {
    const found = await recall(FACTS);
    if (found.length === 0) return;
    const locks = await navigator.locks?.query().catch(() => undefined);
    const open = new Set(locks?.held?.map(({ name }) => name));
    open.delete(this.#formerPage);
    for (const { value } of found) {
      const facts = value as TakeFacts;
      if (open.has(facts.id.split(' ')[0])) continue;
      const pieces = (await recall(`${PIECES}${facts.id} `)).map((piece) => piece.value as Blob);
      this.#add({ ...facts, pieces });
    }
  }

  /** A name for the takes of a recording that is about to start. */
  newRun(): string {
    return `${this.#page} run ${++this.#runCount}`;
  }

  begin(slide: Pick<Take, 'stepKey' | 'mark' | 'title' | 'run'>): Take {
    // The lock tells other tabs that this page is open, and goes with it, also in a crash.
    if (this.#count === 0) navigator.locks?.request(this.#page, () => new Promise(() => {})).catch(() => {});
    const take = {
      ...slide,
      id: `${this.#page} ${++this.#count}`,
      beganAtMs: Date.now(),
      substepsMs: [],
      pieces: [],
    };
    this.restore(take);
    return take;
  }

  append(take: Take, piece: Blob): void {
    this.#write(pieceName(take, take.pieces.push(piece) - 1), piece);
  }

  /** Call after changing a take's facts. */
  update({ id, beganAtMs, mark, laterMark, run, passedOverAtMs, title, substepsMs, src }: Take): void {
    const facts: TakeFacts = { id, beganAtMs, mark, laterMark, run, passedOverAtMs, title, substepsMs, src };
    this.#write(FACTS + id, facts);
  }

  /** Takes it off the list, and out of the browser after `delayMs`. */
  drop(take: Take, delayMs = 0): void {
    this.takes = this.takes.filter((other) => other !== take);
    this.changed.emit();
    const forget = (): void => {
      for (const index of take.pieces.keys()) void keep(pieceName(take, index), undefined);
      void keep(FACTS + take.id, undefined);
    };
    if (delayMs) setTimeout(forget, delayMs);
    else forget();
  }

  /** Brings back one that was dropped. */
  restore(take: Take): void {
    this.update(take);
    take.pieces.forEach((piece, index) => this.#write(pieceName(take, index), piece));
    this.#add(take);
  }

  #add(take: Take): void {
    this.takes = [...this.takes, take].sort((one, other) => one.beganAtMs - other.beganAtMs);
    this.changed.emit();
  }

  #write(name: string, value: unknown): void {
    void keep(name, value).then((isKept) => isKept || this.onRefused());
  }
}
