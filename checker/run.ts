import type { ChecksFile } from '../deck/checks/checks-file';
import type { Deck } from '../deck/model/deck';
import type { Size } from '../deck/placement/pose';
import { waitForAssets } from '../player/assets';
import type { Stage } from '../stage/stage';
import { type Finding, optsOut, RULES, type Subject } from './findings/finding';
import { frameIn } from './measure/frame';
import { measurePaintedBoxes } from './measure/painted-box';
import { LOAD_LIMIT_MS, readDeckScripts } from './measure/probe';
import { findBrokenLinks } from './rules/broken-link';
import { findCutOff } from './rules/cut-off';
import { findDuplicateIds } from './rules/duplicate-id';
import { findIgnoredAttributes } from './rules/ignored-attribute';
import { AssetFinder } from './rules/missing-asset';
import { StackFinder } from './rules/stacked';
import { checkCases, compareCase } from './rules/style';
import { findTooShort } from './rules/too-short';
import { Visitor } from '../stage/visitor';

export interface CheckOptions {
  readonly checks: ChecksFile;
  /** The audience's window, which need not be the one that the page is in. */
  readonly window: Size;
  /** Leaves addresses on other machines unjudged. */
  readonly offline?: boolean;
}

/** Pairs a deck's steps with the page's. They must be in the same order. */
export function subjectOf(stage: Stage, deck: Deck): Subject {
  return {
    stage,
    deck,
    slides: stage.steps().map((element, index) => ({ element, step: deck.steps[index]! })),
  };
}

/** Visits every step for the rules that depend on how it is drawn. */
async function measure(subject: Subject, options: CheckOptions): Promise<Finding[]> {
  const { stage, slides } = subject;
  const { checks, window, offline = false } = options;
  const frame = frameIn(window, stage);
  const stacks = new StackFinder(subject, frame, (stage.config.perspective * frame.width) / window.width);
  const assets = new AssetFinder(subject, offline);
  const unvisited = new Set(checks.cases);
  const findings: Finding[] = [];
  const visitor = new Visitor(stage);
  try {
    for (const slide of slides) {
      const { element } = slide;
      const roaming = await visitor.visit(element);
      assets.lookAt(element);
      if (!stage.isSkipped(element)) {
        const paintedBoxes = measurePaintedBoxes(stage, element);
        findings.push(...findCutOff(subject, slide, paintedBoxes, frame, roaming));
        stacks.lookFrom(slide, paintedBoxes);
      }
      for (const pinned of unvisited) {
        if (pinned.step !== element.id) continue;
        unvisited.delete(pinned);
        findings.push(...compareCase(checks, pinned, slide));
      }
    }
  } finally {
    await visitor.leave();
  }
  const lost = [...unvisited].flatMap((pinned) => compareCase(checks, pinned));
  return [...findings, ...lost, ...stacks.found, ...(await assets.find())];
}

/**
 * Checks a running deck and leaves it as it was. Gives the findings in the order of the steps, those about the
 * whole page first. Throws an `InputError` for a case that cannot be run.
 */
export async function runChecks(subject: Subject, options: CheckOptions): Promise<Finding[]> {
  checkCases(options.checks);
  const [code] = await Promise.all([readDeckScripts(), waitForAssets(LOAD_LIMIT_MS)]);
  const findings = [
    ...findDuplicateIds(subject),
    ...findBrokenLinks(subject, code),
    ...findIgnoredAttributes(subject, code),
    ...findTooShort(subject),
    ...(await measure(subject, options)),
  ];
  const places = new Map(subject.slides.map((slide, index) => [slide, index]));
  const rank = ({ slide, rule }: Finding): number =>
    (slide ? places.get(slide)! : -1) * RULES.length + RULES.indexOf(rule);
  return findings
    .filter(({ slide, rule }) => !optsOut(slide?.element ?? subject.stage.root, rule))
    .sort((first, second) => rank(first) - rank(second));
}
