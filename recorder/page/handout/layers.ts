import type { Layer } from '../../handout/protocol';

const MARK = 'data-impresario-layer';

/** A `bare` element paints nothing of its own, but shows its children. */
type Role = 'hidden' | 'bare' | 'printed';

/**
 * Each rule touches one marked element and is not inherited, so a long deck is not styled anew for every page.
 * Printing would shrink a page that overflows, and break a slide over several sheets, unless `<html>` contains it.
 */
const RULES = `
  .step .notes:not(.step) { display: none; }
  [${MARK}], [${MARK}]::before, [${MARK}]::after { transition: none; }
  [${MARK}=hidden], [${MARK}=bare]::before, [${MARK}=bare]::after { opacity: 0; }
  [${MARK}=bare] { background: none; border-color: transparent; border-image: none; box-shadow: none; outline: none; }
  [${MARK}=printed] { will-change: auto; }
  html[${MARK}=bare] { contain: strict; width: 100%; height: 100%; }
  :is(html, body)[${MARK}=bare] { overflow: visible; }
  @page { size: ${innerWidth}px ${innerHeight}px; margin: 0; padding: 0; border: 0; background: none; }`;

let marked: Element[] = [];

/** Hides the speaker notes for good, also in a deck that has no rule for them, and makes ready for `showLayer`. */
export function adoptPageRules(): void {
  const sheet = new CSSStyleSheet();
  // Important rules in a layer beat the deck's own important rules, however specific those are.
  sheet.replaceSync(`@layer { ${RULES.replaceAll(';', ' !important;')} }`);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
}

function rolesFor(layer: Layer, step: Element): Map<Element, Role> {
  if (layer === 'all') return new Map();
  if (layer === 'behind') return new Map([[step, 'hidden']]);
  const roles = new Map<Element, Role>();
  for (const each of document.querySelectorAll('.step'))
    if (layer === 'backdrop' || !step.contains(each)) roles.set(each, 'hidden');
  if (layer === 'backdrop') return roles;
  for (let inner = step; inner.parentElement; inner = inner.parentElement) {
    for (const sibling of inner.parentElement.children) if (sibling !== inner) roles.set(sibling, 'hidden');
    roles.set(inner.parentElement, 'bare');
  }
  return roles.set(step, 'printed');
}

/** Hides all but one layer of the page, at once and without moving anything. */
export function showLayer(layer: Layer, step: Element): void {
  // The elements get their own styles back while they still have no transitions.
  for (const element of marked) element.setAttribute(MARK, '');
  document.documentElement.getBoundingClientRect();
  for (const element of marked) element.removeAttribute(MARK);
  const roles = rolesFor(layer, step);
  for (const [element, role] of roles) element.setAttribute(MARK, role);
  marked = [...roles.keys()];
}
