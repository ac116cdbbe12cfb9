import type { Size } from '../../../deck/placement/pose';

/** A job that yields wherever it may be interrupted. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** What flattening needs of a copy of the page. `PageCopy` and `InertCopier` describe each part. */
export interface Copy {
  readonly html: HTMLElement;
  readonly root: HTMLElement;
  readonly canvas: HTMLElement;
  readonly size: Size;
  readonly copier: {
    childrenOf(element: Element): Element[];
    force(element: Element, styles: string, pseudoElement?: string): void;
  };
  isLeftOut(element: Element): boolean;
  repeat(elements: readonly Element[]): Map<Element, Element | undefined>;
}
