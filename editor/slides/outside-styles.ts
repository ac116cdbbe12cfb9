import type { Step, StepKey } from '../../deck/model/deck';
import type { StructureOptions } from '../../deck/structure/references';
import type { Editor } from '../core/editor';

const MAX_PROBED_STEPS = 200;
const MAX_PROBED_ELEMENTS = 30;
const PROBED_STYLES =
  'background color font inset width height margin padding border display text-align fill stroke'.split(' ');

function lookOf(step: Element): string {
  const elements = [step, ...step.querySelectorAll('*')].slice(0, MAX_PROBED_ELEMENTS);
  const styles = elements.map((element) => getComputedStyle(element));
  const look = styles.map((style) => PROBED_STYLES.map((name) => style.getPropertyValue(name))).join();
  // A copy's gradients have other ids, and look the same.
  return look.replace(/url\("#[^"]*"\)/g, 'url()');
}

/** Those of some elements that look different without their ids. */
function styledById(elements: readonly Element[]): Element[] {
  const ids = elements.map(({ id }) => id);
  const looks = elements.map(lookOf);
  for (const element of elements) element.id = '';
  const styled = elements.filter((element, index) => lookOf(element) !== looks[index]);
  elements.forEach((element, index) => (element.id = ids[index]!));
  return styled;
}

/** The ids of those steps that look different without them. */
export function styledIds({ stepElements }: Editor, steps: readonly Step[]): string[] {
  const elements = steps.slice(0, MAX_PROBED_STEPS).map(({ key }) => stepElements.elementOf(key));
  return styledById(elements).map(({ id }) => id);
}

/** An id of an original, or of an element in it, whose styles its copy lacks. */
export function idWithLostStyles(
  { stepElements }: Editor,
  originals: readonly StepKey[],
  copies: readonly StepKey[],
): string | undefined {
  const namedIn = (key: StepKey): Element[] => {
    const step = stepElements.elementOf(key);
    return [step, ...step.querySelectorAll('[id]')].slice(0, MAX_PROBED_ELEMENTS);
  };
  const changed = originals.slice(0, MAX_PROBED_STEPS).flatMap((key, index) => {
    const twins = namedIn(copies[index]!);
    return namedIn(key).filter((element, at) => twins[at] && lookOf(element) !== lookOf(twins[at]));
  });
  // The steps are tried apart from their elements, or a step would be blamed for the styles of an id inside it.
  const steps = changed.filter((element) => stepElements.keyOf(element) !== undefined);
  return (styledById(steps)[0] ?? styledById(changed.filter((element) => !steps.includes(element)))[0])?.id;
}

/** What the page's other style sheets name. Where one cannot be read, as from `file://`, a trial tells. */
export function structureOptions(editor: Editor): StructureOptions {
  const unnamed = editor.deckStore.deck.steps.filter(({ tag }) => tag && !tag.attributes.id);
  let isAnyHidden = false;
  const textOf = (sheet: CSSStyleSheet | null): string => {
    try {
      const rules = [...(sheet?.cssRules ?? [])];
      return rules
        .map((rule) => (rule instanceof CSSImportRule ? textOf(rule.styleSheet) : rule.cssText))
        .join();
    } catch {
      isAnyHidden = true;
      return '';
    }
  };
  const texts = unnamed.length > 0 ? [...document.styleSheets].map(textOf) : [];
  return { outside: [...texts, ...(isAnyHidden ? styledIds(editor, unnamed) : [])].join() };
}
