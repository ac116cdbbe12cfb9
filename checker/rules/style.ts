import type { ChecksFile, Difference, PinnedCase, Styles } from '../../deck/checks/checks-file';
import { InputError } from '../../deck/input-error';
import type { Finding, CheckedSlide } from '../findings/finding';
import type { Check } from '../findings/rule';

/** Text is laid out a little differently from one browser and zoom to the next. */
const SIZE_TOLERANCE_PX = 0.5;
const SIZES = /^(width|height)$/;

/** The computed values of some properties, as a checks file holds them. */
export function readStyles(element: Element, properties: readonly string[]): Styles {
  const style = getComputedStyle(element);
  return Object.fromEntries(
    properties.map((property) => [property, style.getPropertyValue(property).trim()]),
  );
}

/** A value as the browser would report it, so that a person may write `red`, `#f00` or `bold`. */
function normalised(property: string, value: string): string {
  // These would take their meaning from the probe's surroundings, not the element's.
  if (/\d(em|ex|ch|%)|inherit|unset|currentcolor|var\(/i.test(value)) return value;
  const probe = document.createElement('impresario-probe');
  probe.style.cssText = 'all:initial!important;display:none!important;border-style:solid!important';
  probe.style.setProperty(property, value, 'important');
  document.head.append(probe);
  const computed = readStyles(probe, [property])[property]!;
  probe.remove();
  return CSS.supports(property, value) ? computed : value;
}

function matches(property: string, expected: string, actual: string): boolean {
  if (expected === actual) return true;
  const wanted = normalised(property, expected);
  const gapPx = Math.abs(Number(wanted.replace(/px$/, '')) - Number(actual.replace(/px$/, '')));
  return wanted === actual || (SIZES.test(property) && gapPx <= SIZE_TOLERANCE_PX);
}

/** Throws an error that names the line of a selector or property that this browser cannot read. */
export function checkCases({ name, cases }: ChecksFile): void {
  for (const { selector, styles, line } of cases) {
    try {
      document.head.matches(selector);
    } catch {
      throw new InputError(`${name}:${line}: "${selector}" is not a CSS selector`);
    }
    const unknown = Object.keys(styles).find((property) => !CSS.supports(property, 'inherit'));
    if (unknown !== undefined) throw new InputError(`${name}:${line}: "${unknown}" is not a CSS property`);
  }
}

export function pinnedElement(step: Element, selector: string): Element | null {
  return selector === ':scope' ? step : step.querySelector(selector);
}

/** Compares a case with its step, which must be on show. Without `slide`, the step is gone. */
function compareCase(file: ChecksFile, pinned: PinnedCase, slide?: CheckedSlide): Finding[] {
  const { name, step, selector, styles } = pinned;
  const place = `${file.name}:${pinned.line}`;
  const report = (fault: string, more?: Partial<Finding>): Finding[] => [
    { rule: 'style', slide, case: name, message: `"${name}": ${fault}`, ...more },
  ];
  if (!slide)
    return report(`no step has the id "${step}". Correct or remove the case at ${place}.`, {
      lostStep: step,
    });
  const element = pinnedElement(slide.element, selector);
  if (!element)
    return report(`nothing in the step matches "${selector}". Correct or remove the case at ${place}.`);

  const present = readStyles(element, Object.keys(styles));
  const differences = Object.entries(styles)
    .map(([property, expected]): Difference => ({ property, expected, actual: present[property]! }))
    .filter(({ property, expected, actual }) => !matches(property, expected, actual));
  if (differences.length === 0) return [];
  const list = differences.map(
    (each) => `${each.property}: expected ${each.expected}, actual ${each.actual}`,
  );
  return report(`${list.join('; ')}. Restore the style, or accept it with check --update (${place}).`, {
    differences,
    culprits: [element],
  });
}

export const check: Check = (_subject, { checks }) => {
  const unvisited = new Set(checks.cases);
  const findings: Finding[] = [];
  return {
    visit({ slide }) {
      for (const pinned of unvisited) {
        if (pinned.step !== slide.element.id) continue;
        unvisited.delete(pinned);
        findings.push(...compareCase(checks, pinned, slide));
      }
    },
    finish: () => [...findings, ...[...unvisited].flatMap((pinned) => compareCase(checks, pinned))],
  };
};
