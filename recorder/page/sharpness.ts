import type { Scopes } from './scopes';
import { rulesOf } from './speed/style-sheets';

const TRANSFORM_HINTS =
  /(?<![\w-])(-webkit-transform|transform-style|transform|perspective|translate|rotate|scale)(?![\w-])/g;
/** Makes a stacking context and a containing block just as they do, so nothing moves. */
const HARMLESS_HINT = 'offset-path';

const reworded = new WeakSet<CSSStyleSheet>();

function reword(style: CSSStyleDeclaration): void {
  const hints = style.willChange.replace(TRANSFORM_HINTS, HARMLESS_HINT);
  if (hints !== style.willChange)
    style.setProperty('will-change', hints, style.getPropertyPriority('will-change'));
}

function rewordRules(rules: ReturnType<typeof rulesOf>): void {
  for (const rule of rules) {
    if (rule.style?.willChange) reword(rule.style);
    if (rule.cssRules) rewordRules([...rule.cssRules]);
    if (rule.styleSheet) rewordSheet(rule.styleSheet);
  }
}

function rewordSheet(sheet: CSSStyleSheet): void {
  if (reworded.has(sheet)) return;
  reworded.add(sheet);
  rewordRules(rulesOf(sheet));
}

/**
 * Chromium paints an element with `will-change: transform` once, and stretches that picture however the camera
 * zooms. This takes the hint back, so that every frame is painted at its own scale.
 */
export function keepSharp(scopes: Scopes): void {
  for (const root of scopes.all())
    for (const sheet of [...root.styleSheets, ...root.adoptedStyleSheets]) rewordSheet(sheet);
  for (const element of scopes.find<HTMLElement>('[style*="will-change"]')) reword(element.style);
}
