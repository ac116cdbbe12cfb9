import type { Difference } from '../../deck/checks/checks-file';
import type { Deck, Step } from '../../deck/model/deck';
import type { Stage } from '../../stage/stage';

export const RULES = [
  'cut-off',
  'stacked',
  'unreadable',
  'duplicate-id',
  'broken-link',
  'missing-asset',
  'ignored-attribute',
  'too-short',
  'narration-overrun',
  'style',
] as const;
export type Rule = (typeof RULES)[number];

/** On a step, on the root or on an element of a step: the rules that leave it alone. Empty means all. */
export const OPT_OUT = 'data-check-ignore';

/** A step as it is written, and as it runs. */
export interface CheckedSlide {
  readonly step: Step;
  readonly element: HTMLElement;
}

/** What the rules look at. */
export interface Subject {
  readonly stage: Stage;
  readonly deck: Deck;
  readonly slides: readonly CheckedSlide[];
}

export interface Finding {
  readonly rule: Rule;
  /** Absent for a fault of the page around the steps. */
  readonly slide?: CheckedSlide;
  /** The line in the deck's source, where there is a better one than the step's. */
  readonly line?: number;
  /** What is wrong and what to do. */
  readonly message: string;
  /** What to outline, where that is not the step itself. */
  readonly culprits?: readonly (Element | Text)[];
  /** For `style`: the name of the case, and the values that differ. */
  readonly case?: string;
  readonly differences?: readonly Difference[];
  /** For `style`: the id that the case names, where no step has it. */
  readonly lostStep?: string;
}

export function lineOf({ line, slide }: Finding): number | undefined {
  return line ?? slide?.step.tag?.line;
}

export function listedRules(value: string): string[] {
  return value.toLowerCase().match(/[^\s,]+/g) ?? ['all'];
}

/** Whether an element, or one around it, opts out of a rule. */
export function optsOut(element: Element | null | undefined, rule: Rule): boolean {
  const holder = element?.closest(`[${OPT_OUT}]`);
  if (!holder) return false;
  const rules = listedRules(holder.getAttribute(OPT_OUT)!);
  return rules.includes(rule) || rules.includes('all') || optsOut(holder.parentElement, rule);
}

/** The innermost step that holds an element. */
export function slideAround({ slides }: Subject, inner: Element): CheckedSlide | undefined {
  const step = inner.closest('.step');
  return slides.find(({ element }) => element === step);
}

/** The line on which an attribute has this value: within the step if it is there, else the first in the file. */
export function lineWith(
  { deck }: Subject,
  slide: CheckedSlide | undefined,
  value: string,
): number | undefined {
  const tag = slide?.step.tag;
  return deck.markup.tags.find(
    ({ start, attributes }) =>
      (!slide || (tag && start >= tag.start && start < tag.end)) && Object.values(attributes).includes(value),
  )?.line;
}

/** `"intro" (line 12)`: another step, in a message. */
export function mention({ step }: CheckedSlide): string {
  return `"${step.id}"${step.tag ? ` (line ${step.tag.line})` : ''}`;
}
