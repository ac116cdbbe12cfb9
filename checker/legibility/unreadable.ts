import { keepSlidesWhole } from '../../stage/whole-slides';
import { type CheckedSlide, type Finding, optsOut } from '../findings/finding';
import type { Check } from '../findings/rule';
import {
  findPainters,
  isPicture,
  isPlainlyReadable,
  opacityOf,
  type Painter,
  paints,
  paintersAt,
} from './backdrop';
import { isBlank } from './blank';
import { parseColour } from './colour';
import { findLostTexts, type LostText, type TakePicture, withRules } from './compare';
import { type ShownText, shownTexts } from './texts';
import { failsToLoad, isOutside, LOAD_LIMIT_MS } from '../measure/probe';

const QUOTED_LETTERS = 40;
const FAINT_BELOW = 0.25;
/** How long a script that is changing the slide gets to finish, as it would for an audience. */
const SCRIPT_WAIT_MS = 1000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** What is there changes with time, or cannot be fetched, so no picture of it says what the audience sees. */
function isUnknown({ element, addresses }: Painter, offline: boolean): boolean {
  return element.matches('video, iframe, object, embed') || (offline && addresses.some(isOutside));
}

/** What lies in front of a lost text, if anything does. Needs every element to take the pointer. */
function coverOf({ text, piece: { box } }: LostText): Element | undefined {
  const stack = document.elementsFromPoint(box.x + box.width / 2, box.y + box.height / 2);
  const inFront = stack.slice(0, Math.max(0, stack.indexOf(text.element)));
  return inFront.find(
    (element) =>
      element.checkVisibility({ opacityProperty: true }) &&
      (isPicture(element) || paints(getComputedStyle(element))),
  );
}

/** A substep may lay itself over what has been read, and a slide over another is for `stacked` to judge. */
function coversOnPurpose(cover: Element, { element }: ShownText): boolean {
  const [step, substep] = [cover.closest('.step'), cover.closest('.substep')];
  return (!!step && !step.contains(element)) || (!!substep && !substep.contains(element));
}

function isFaint(element: Element): boolean {
  if (getComputedStyle(element).backgroundClip === 'text') return false;
  const alpha = parseColour(getComputedStyle(element).webkitTextFillColor)?.alpha ?? 1;
  return alpha * opacityOf(element) < FAINT_BELOW;
}

function explain({ text, piece }: LostText, cover: Element | undefined, otherCount: number): string {
  const wordStart = text.node.data.slice(0, piece.index).search(/\S{0,20}$/);
  const letters = [...text.node.data.slice(wordStart).trim().replace(/\s+/g, ' ')];
  const quoted = `The text "${letters.slice(0, QUOTED_LETTERS).join('')}${letters.length > QUOTED_LETTERS ? '…' : ''}"`;
  const others = otherCount > 0 ? ` ${otherCount} more on this slide cannot be read either.` : '';
  if (cover) return `${quoted} is covered by a <${cover.localName}>. Move one of them.${others}`;
  if (isFaint(text.element)) return `${quoted} is too transparent to be read. Make it more opaque.${others}`;
  return `${quoted} cannot be told from what is behind it. Give it another colour, or a background of its own.${others}`;
}

async function lookAt(step: HTMLElement, takePicture: TakePicture, offline: boolean): Promise<LostText[]> {
  const texts = shownTexts(step).filter(({ element }) => !optsOut(element, 'unreadable'));
  const painters = texts.length > 0 ? findPainters() : [];
  const doubtful = texts
    .map((text) => ({ text, near: paintersAt(text, painters) }))
    .filter(
      ({ text, near }) => !isPlainlyReadable(text, near) && !near.some((each) => isUnknown(each, offline)),
    );
  if (doubtful.length === 0) return [];
  // A step that stays transparent only places the camera, provided that something else is there to see.
  if (opacityOf(step) === 0 && !(await isBlank(step, await takePicture()))) return [];
  // A background or a font may come with the step.
  const addresses = new Set(doubtful.flatMap(({ near }) => near.flatMap((painter) => painter.addresses)));
  const fonts = Promise.race([document.fonts.ready, pause(LOAD_LIMIT_MS)]);
  await Promise.all([fonts, ...[...addresses].map((url) => failsToLoad(url, 'image'))]);
  keepSlidesWhole();
  return findLostTexts(
    doubtful.map(({ text }) => text),
    takePicture,
  );
}

async function findUnreadable(
  slide: CheckedSlide,
  takePicture: TakePicture,
  offline: boolean,
): Promise<Finding[]> {
  let isChanging = false;
  const observer = new MutationObserver(() => (isChanging = true));
  observer.observe(document, { subtree: true, attributes: true, childList: true });
  let lost = await lookAt(slide.element, takePicture, offline).finally(() => observer.disconnect());
  if (lost.length > 0 && isChanging) {
    await pause(SCRIPT_WAIT_MS);
    lost = await lookAt(slide.element, takePicture, offline);
  }
  if (lost.length === 0) return [];
  const covers = await withRules('* { pointer-events: auto !important }', () => lost.map(coverOf));
  const faults = lost
    .map((each, index) => ({ ...each, cover: covers[index] }))
    .filter(({ cover, text }) => !cover || !coversOnPurpose(cover, text));
  if (!faults[0]) return [];
  const message = explain(faults[0], faults[0].cover, faults.length - 1);
  return [{ rule: 'unreadable', slide, message, culprits: faults.map(({ text }) => text.node) }];
}

/** Text that cannot be told from what is behind it. It is not among `rules/`, since a page cannot see its own pixels. */
export function unreadable(takePicture: TakePicture): Check {
  return (_subject, { offline = false }) => {
    const findings: Finding[] = [];
    return {
      async visit({ slide, paintedBoxes }) {
        if (paintedBoxes) findings.push(...(await findUnreadable(slide, takePicture, offline)));
      },
      finish: () => findings,
    };
  };
}
