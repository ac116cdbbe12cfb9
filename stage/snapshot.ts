import { readConfig } from '../deck/placement/config';
import { decodeSource } from '../deck/source/encoding';
import { agrees } from '../deck/model/pairing';
import { Placer } from '../deck/placement/placement';
import { AXES } from '../deck/placement/pose';
import { attributesOf } from './running-stage';
import type { Stage } from './stage';

const CAMERA_STYLES = ['position', 'transform', 'transform-origin', 'transform-style', 'transition'];
const ROOT_STYLES = [...CAMERA_STYLES, 'top', 'left', 'perspective'];
const STEP_STYLES = ['position', 'transform', 'transform-style'];
const STEP_CLASSES = /^(active|past|present|future|prev|next)$/;

/** What `init()` adds to a step that lacks it, in this order, from 1.0 on. */
const RESOLVED = ['x', 'y', 'z', 'rotate-x', 'rotate-y', 'rotate-z', 'rotate-order', 'rel-position']
  .concat(['rel-x', 'rel-y', 'rel-z', 'rel-rotate-x', 'rel-rotate-y', 'rel-rotate-z'])
  .map((name) => `data-${name}`);

function strip(element: HTMLElement, styles: string[], classes?: RegExp): void {
  for (const name of styles) element.style.removeProperty(name);
  const added = [...element.classList].filter((name) => classes?.test(name));
  if (added.length > 0) element.classList.remove(...added);
  for (const name of ['style', 'class']) if (element.getAttribute(name) === '') element.removeAttribute(name);
}

/** The resolved attributes at the end of a step's tag. `init()` may have added any of them. */
function trailingAttributes(step: HTMLElement, added: string[]): string[] {
  const names = step.getAttributeNames().filter((name) => !['id', 'style', 'class'].includes(name));
  let start = names.length;
  const rank = (index: number): number => (index < names.length ? added.indexOf(names[index]!) : Infinity);
  while (start > 0 && rank(start - 1) >= 0 && rank(start - 1) < rank(start)) start--;
  return names.slice(start);
}

/** Takes away as many of those as leave each step where it is, so that a relative deck is relative again. */
function unresolve(stage: Stage, copies: HTMLElement[]): void {
  const { release, root } = stage;
  const window = { width: innerWidth, height: innerHeight };
  const placer = new Placer(
    release,
    release.units === 'canvas' ? readConfig(attributesOf(root), release) : window,
  );
  stage.steps().forEach((step, index) => {
    const copy = copies[index]!;
    const trailing = trailingAttributes(copy, release.relativeFrames ? RESOLVED : RESOLVED.slice(0, 3));
    const attributes = attributesOf(copy);
    const keeping = (count: number): Record<string, string> =>
      Object.fromEntries(
        Object.entries(attributes).filter(([name]) => !trailing.slice(count).includes(name)),
      );
    const offsets = placer.offsets(keeping(0));
    const isRelative = AXES.some((axis) => offsets[axis] !== 0) || 'data-rel-to' in attributes;
    // Nearly every author of a deck that is not relative writes x and y.
    let kept = isRelative ? 0 : trailing.filter((name) => /^data-[xy]$/.test(name)).length;
    while (kept < trailing.length && !agrees(placer.peek(keeping(kept)).pose, stage.pose(step))) kept++;
    for (const name of trailing.slice(kept)) copy.removeAttribute(name);
    placer.place(keeping(kept));
  });
}

/** A copy that loads no image and plays no sound. */
function inertCopy(element: HTMLElement): HTMLElement {
  return document.implementation.createHTMLDocument().importNode(element, true);
}

/** A copy of the deck's root as it was before impress.js started. To be taken before any edit. */
export function snapshotRoot(stage: Stage): HTMLElement {
  const root = inertCopy(stage.root);
  const canvas = root.children[[...stage.root.children].indexOf(stage.canvas)]!;
  canvas.replaceWith(...canvas.childNodes);
  strip(root, ROOT_STYLES, stage.release.configurable ? undefined : /^step-/);

  const steps = [...root.querySelectorAll<HTMLElement>('.step')];
  const anchors = new Set(steps.map((step) => step.dataset.relTo));
  steps.forEach((step, index) => {
    const names = step.getAttributeNames();
    const isGenerated = step.id === `step-${index + 1}` && names.indexOf('id') > names.indexOf('class');
    if (isGenerated && !anchors.has(step.id)) step.removeAttribute('id');
    strip(step, STEP_STYLES, STEP_CLASSES);
    // Its Markdown has become HTML, which must not be read as Markdown again.
    for (const block of [step, ...step.querySelectorAll<HTMLElement>('.markdown')])
      if (block.childElementCount > 0 && stage.release.plugins) strip(block, [], /^markdown$/);
  });
  for (const substep of root.querySelectorAll<HTMLElement>('.substep'))
    strip(substep, [], /^substep-(visible|active)$/);
  for (const media of root.querySelectorAll('audio[id^=media-audio-], video[id^=media-video-]'))
    media.removeAttribute('id');
  if (stage.release.plugins) unresolve(stage, steps);
  return root;
}

/** The page as a file, around `root`, with every trace of impress.js's work and of the editor taken out. */
export function snapshotPage(root: HTMLElement): Uint8Array {
  const page = inertCopy(document.documentElement);
  const all = (selector: string): HTMLElement[] => [...page.querySelectorAll<HTMLElement>(selector)];
  page.querySelector(`#${CSS.escape(root.id)}`)!.replaceWith(root.cloneNode(true));
  const added =
    'impresario-editor, script:is([data-impresario-deck], [data-impresario-listener]), meta[name=viewport][content$="user-scalable=no"]';
  for (const element of all(added)) element.remove();
  for (const element of all('#impress-toolbar, #impress-help, .impress-progress')) {
    element.replaceChildren();
    strip(element, ['display'], /^impress-toolbar-/);
  }
  for (const bar of all('.impress-progressbar > div')) strip(bar, ['width']);
  strip(page, ['height']);
  const body = page.querySelector('body')!;
  strip(
    body,
    ['height', 'overflow'],
    /^impress-(supported|enabled|disabled|on-.*|mouse-timeout|mobile|media-.*)$/,
  );
  if (page.querySelector('.fallback-message')) body.classList.add('impress-not-supported');

  const before = [...document.childNodes].slice(
    0,
    [...document.childNodes].indexOf(document.documentElement),
  );
  const text = [
    ...before.map((node) => new XMLSerializer().serializeToString(node)),
    page.outerHTML,
    '',
  ].join('\n');
  // Scripts and style sheets take their encoding from the page, so it stays what it was.
  const declaration = new TextEncoder().encode(`<meta charset="${document.characterSet}">`);
  const isMarked = document.characterSet.startsWith('UTF') && !/<meta[^>]+charset=["']?utf-?8/i.test(text);
  return decodeSource(declaration).codec.encode(isMarked && /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text);
}
