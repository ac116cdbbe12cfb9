import type { Layer } from '../../handout/protocol';

const MARK = 'data-impresario-printed';
const SLIDE = `[${MARK}]`;
/** SVG only inherits being hidden, since a rule would reach the copies that `<use>` makes inside the slide too. */
const OTHERS = `:not(${SLIDE}, ${SLIDE} *, svg|*)`;

/** Important rules in a layer beat the deck's own important rules, however specific those are. */
function sheetOf(rules: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(
    `@namespace svg url(http://www.w3.org/2000/svg); @layer { ${rules.replaceAll(';', ' !important;')} }`,
  );
  return sheet;
}

const NO_NOTES = sheetOf('.step .notes:not(.step) { display: none; }');
const NO_TRANSITIONS = sheetOf('*, ::before, ::after { transition: none; }');

/**
 * Printing would shrink a page that overflows and break a slide over several sheets, unless the root contains it.
 * The slide can use what is defined in an SVG elsewhere, which must not inherit being hidden.
 */
const printRules = (): string => `
  @page { size: ${innerWidth}px ${innerHeight}px; margin: 0; padding: 0; border: 0; background: none; }
  html { contain: strict; width: 100%; height: 100%; overflow: visible; }
  html, body { background: none; }
  body { overflow: visible; }
  ${OTHERS}, ${OTHERS}::before, ${OTHERS}::after { visibility: hidden; }
  .step:not(${SLIDE}, ${SLIDE} *, :has(${SLIDE})) { opacity: 0; }
  ${SLIDE} { visibility: visible; will-change: auto; }
  :is(defs, symbol, clipPath, mask, pattern, marker):not(${SLIDE} *) { visibility: visible; }`;

const RULES: Record<Layer, () => string> = {
  all: () => '',
  behind: () => `${SLIDE} { opacity: 0; }`,
  backdrop: () => '.step { opacity: 0; }',
  slide: printRules,
};

let layerSheet: CSSStyleSheet | undefined;

function swapSheets(old: (CSSStyleSheet | undefined)[], added: CSSStyleSheet[]): void {
  document.adoptedStyleSheets = [
    ...document.adoptedStyleSheets.filter((each) => !old.includes(each)),
    ...added,
  ];
  // Styles are worked out now, while transitions are as this call has left them.
  document.documentElement.getBoundingClientRect();
}

/** Hides the speaker notes for good, also in a deck that has no rule for them. */
export function hideNotes(): void {
  swapSheets([], [NO_NOTES]);
}

/** Hides all but one layer of the page, at once and without moving anything. */
export function showLayer(layer: Layer, step: Element): void {
  step.toggleAttribute(MARK, layer !== 'all');
  const old = layerSheet;
  layerSheet = sheetOf(RULES[layer]());
  swapSheets([old, NO_TRANSITIONS], [layerSheet, NO_TRANSITIONS]);
  if (layer === 'all') swapSheets([layerSheet, NO_TRANSITIONS], []);
}
