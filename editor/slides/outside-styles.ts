import type { Step } from '../../deck/model/deck';
import type { StructureOptions } from '../../deck/structure/references';
import type { Editor } from '../core/editor';

const MAX_PROBED_STEPS = 200;
const MAX_PROBED_ELEMENTS = 30;
const PROBED_STYLES =
  'background color font inset width height margin padding border display text-align'.split(' ');

function lookOf(step: HTMLElement): string {
  const elements = [step, ...step.querySelectorAll('*')].slice(0, MAX_PROBED_ELEMENTS);
  const styles = elements.map((element) => getComputedStyle(element));
  return styles.map((style) => PROBED_STYLES.map((name) => style.getPropertyValue(name))).join();
}

/** The ids of those steps that look different without them. */
export function styledIds({ stepElements }: Editor, steps: readonly Step[]): string[] {
  const elements = steps.slice(0, MAX_PROBED_STEPS).map(({ key }) => stepElements.elementOf(key));
  const ids = elements.map(({ id }) => id);
  const looks = elements.map(lookOf);
  for (const element of elements) element.id = '';
  const styled = ids.filter((_, index) => lookOf(elements[index]!) !== looks[index]);
  elements.forEach((element, index) => (element.id = ids[index]!));
  return styled;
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
