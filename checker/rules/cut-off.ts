import { compose, invert, poseMatrix, transformPoint } from '../../deck/placement/space';
import { type Finding, optsOut, type CheckedSlide, type Subject } from '../findings/finding';
import type { Check } from '../findings/rule';
import { areaOf, frameIn, FULL_HD, overlapOf } from '../measure/geometry';
import { bodyOf, describePaintedBox, type PaintedBox } from '../measure/painted-box';

const TOLERANCE_PX = 4;
/** A picture may lose this much of its area at the edge, and a filled box this much. */
const LOSS_ALLOWED = { picture: 0.1, surface: 0.25 };
/** Text that lies this far up or left was put there to hide it. */
const HIDDEN_BEYOND_PX = -5000;
/** A box as small as this is folded away, or kept for screen readers. */
const FOLDED_PX = 8;
/** An empty step that is larger than a slide by more than this is an overview, in which it cannot be read. */
const WIDEST_PAN = 1.25;

/** How far a box reaches past each side of another, worst first. */
function overhang(box: DOMRect, around: DOMRect): [side: string, px: number] {
  const sides: [string, number][] = [
    ['bottom', box.bottom - around.bottom],
    ['right', box.right - around.right],
    ['top', around.top - box.top],
    ['left', around.left - box.left],
  ];
  return sides.sort((first, second) => second[1] - first[1])[0]!;
}

/** Whether a picture or box is scenery, which is meant to run off the edge. */
function isScenery({ kind, element, shown }: PaintedBox, frame: DOMRect, step: Element): boolean {
  if (element === step || element.matches('[alt=""], [role=presentation], [aria-hidden=true]')) return true;
  const seen = overlapOf(shown, frame);
  const isPlaced = /absolute|fixed/.test(getComputedStyle(element).position);
  const fillsFrame = areaOf(seen) > 0.95 * areaOf(frame);
  if (kind === 'picture') return fillsFrame && (isPlaced || areaOf(seen) > areaOf(shown) / 2);
  // A band that crosses the whole frame with as much to spare on either side was laid there.
  return isPlaced || fillsFrame || (seen.width >= frame.width && Math.abs(shown.left + shown.right) < 100);
}

function leavesFrame(painted: PaintedBox, frame: DOMRect, step: Element): boolean {
  const body = bodyOf(painted);
  if (areaOf(body) === 0 || overhang(body, frame)[1] <= TOLERANCE_PX) return false;
  if (painted.kind === 'text') return true;
  return (
    1 - areaOf(overlapOf(body, frame)) / areaOf(body) > LOSS_ALLOWED[painted.kind] &&
    !isScenery(painted, frame, step)
  );
}

/** Whether a box that hides its overflow cuts a text off. One that scrolls, folds or ends in "…" means to. */
function isClipped(painted: PaintedBox): boolean {
  const { kind, clipper, box, shown } = painted;
  if (kind !== 'text' || !clipper) return false;
  const style = getComputedStyle(clipper);
  if (/auto|scroll/.test(style.overflow) || style.textOverflow !== 'clip') return false;
  if (/^\d/.test(style.webkitLineClamp) || parseFloat(getComputedStyle(painted.element).textIndent) < -50)
    return false;
  if (Math.min(clipper.clientWidth, clipper.clientHeight) < FOLDED_PX) return false;
  return areaOf(shown) === 0 || overhang(bodyOf(painted, box), shown)[1] > TOLERANCE_PX;
}

/** Authors pan over a long slide with empty steps. Gives what those show, in the slide's own pixels. */
function panFrames({ stage, slides }: Subject, step: HTMLElement, frame: DOMRect): DOMRect[] {
  const toOwn = invert(poseMatrix(stage.pose(step)));
  return slides.flatMap(({ element }) => {
    if (element.children.length > 0 || element.textContent.trim()) return [];
    const relative = compose(toOwn, poseMatrix(stage.pose(element)));
    const [left, top, depth] = transformPoint(relative, [frame.left, frame.top, 0]);
    const [right, bottom] = transformPoint(relative, [frame.right, frame.bottom, 0]);
    const isPan = Math.abs(depth) < 1 && Math.abs(relative[1]!) < 0.01 && relative[0]! <= WIDEST_PAN;
    return isPan ? [new DOMRect(left, top, right - left, bottom - top)] : [];
  });
}

/** Content of the step on show that the audience's frame leaves out. `roaming` elements are not judged. */
function findCutOff(
  subject: Subject,
  slide: CheckedSlide,
  paintedBoxes: PaintedBox[],
  frame: DOMRect,
  roaming: Element[],
): Finding[] {
  const judged = paintedBoxes.filter(
    ({ element, box }) =>
      Math.min(box.right, box.bottom) > HIDDEN_BEYOND_PX &&
      !roaming.some((mover) => slide.element.contains(mover) && mover.contains(element)) &&
      !optsOut(element, 'cut-off'),
  );
  const report = (faulty: PaintedBox[], message: string): Finding[] => [
    { rule: 'cut-off', slide, message, culprits: [...new Set(faulty.map(({ node }) => node))] },
  ];

  const beyond = judged.filter((painted) => leavesFrame(painted, frame, slide.element));
  const pans = beyond.length > 0 ? panFrames(subject, slide.element, frame) : [];
  const outside = beyond.filter((painted) => pans.every((pan) => leavesFrame(painted, pan, slide.element)));
  const [worst] = outside.toSorted(
    (first, second) =>
      Number(first.kind === 'surface') - Number(second.kind === 'surface') ||
      overhang(second.shown, frame)[1] - overhang(first.shown, frame)[1],
  );
  if (worst) {
    const [side, px] = overhang(worst.shown, frame);
    const size = `${Math.floor(frame.width + 0.01)} × ${Math.floor(frame.height + 0.01)}`;
    const largeFrame = frameIn(FULL_HD, subject.stage);
    const advice = outside.some((painted) => leavesFrame(painted, largeFrame, slide.element))
      ? 'split the slide'
      : 'give the root a larger data-width and data-height: as it is, only a large screen shows it all';
    return report(
      outside,
      `${describePaintedBox(worst)} reaches ${Math.round(px)} px past the ${side} of the ${size} frame. ` +
        `Make the content smaller, or ${advice}.`,
    );
  }
  const clipped = judged.filter(isClipped);
  if (!clipped[0]) return [];
  return report(
    clipped,
    `${describePaintedBox(clipped[0])} is cut off by a <${clipped[0].clipper!.localName}> that hides its overflow. ` +
      'Make that box larger, or the text shorter.',
  );
}

export const check: Check = (subject, { frame }) => {
  const findings: Finding[] = [];
  return {
    visit({ slide, paintedBoxes, roaming }) {
      if (paintedBoxes) findings.push(...findCutOff(subject, slide, paintedBoxes, frame, roaming));
    },
    finish: () => findings,
  };
};
