import type { ChecksFile } from '../../deck/checks/checks-file';
import type { Size } from '../../deck/placement/pose';
import type { PaintedBox } from '../measure/painted-box';
import type { CheckedSlide, Finding, Subject } from './finding';

export interface CheckOptions {
  readonly checks: ChecksFile;
  /** The audience's window, which need not be the one that the page is in. */
  readonly window: Size;
  /** Leaves addresses on other machines unjudged. */
  readonly offline?: boolean;
}

export interface RuleContext extends CheckOptions {
  /** The code of all the deck's scripts. */
  readonly code: string;
  /** What the audience sees around a step, in the step's own pixels. */
  readonly frame: DOMRect;
}

/** A step while it is on show, at rest and with every substep. */
export interface Visit {
  readonly slide: CheckedSlide;
  /** Absent for a step that is skipped. */
  readonly paintedBoxes?: PaintedBox[];
  /** The elements that never come to rest. */
  readonly roaming: Element[];
}

/** A rule that depends on how steps are drawn. It is shown each in turn, and then gives its findings. */
export interface VisitingRule {
  visit(visit: Visit): void | Promise<void>;
  finish(): Finding[] | Promise<Finding[]>;
}

/** What each file in `rules/` exports as `check`. A rule's name is listed in `RULES`. */
export type Check = (subject: Subject, context: RuleContext) => Finding[] | Promise<Finding[]> | VisitingRule;
