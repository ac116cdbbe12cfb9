import type { Deck } from '../deck/model/deck';
import { waitForAssets } from '../player/assets';
import type { Stage } from '../stage/stage';
import { type Finding, optsOut, RULES, type Subject } from './findings/finding';
import type { Check, CheckOptions, VisitingRule } from './findings/rule';
import { frameIn } from './measure/geometry';
import { measurePaintedBoxes } from './measure/painted-box';
import { LOAD_LIMIT_MS, readDeckScripts } from './measure/probe';
import { checkCases } from './rules/style';
import { Visitor } from '../stage/visitor';

const checks = import.meta.glob<Check>(['./rules/*.ts', '!**/*.test.ts'], { eager: true, import: 'check' });

/** Pairs a deck's steps with the page's. They must be in the same order. */
export function subjectOf(stage: Stage, deck: Deck): Subject {
  return {
    stage,
    deck,
    slides: stage.steps().map((element, index) => ({ element, step: deck.steps[index]! })),
  };
}

async function visitSteps({ stage, slides }: Subject, rules: VisitingRule[]): Promise<void> {
  const visitor = new Visitor(stage);
  try {
    for (const slide of slides) {
      const { element } = slide;
      const roaming = await visitor.visit(element);
      const paintedBoxes = stage.isSkipped(element) ? undefined : measurePaintedBoxes(stage, element);
      for (const rule of rules) await rule.visit({ slide, paintedBoxes, roaming });
    }
  } finally {
    await visitor.leave();
  }
}

/**
 * Checks a running deck and leaves it as it was. Gives the findings in the order of the steps, those about the
 * whole page first. Throws an `InputError` for a case that cannot be run.
 */
export async function runChecks(
  subject: Subject,
  options: CheckOptions,
  moreChecks: Check[] = [],
): Promise<Finding[]> {
  checkCases(options.checks);
  const [code] = await Promise.all([readDeckScripts(), waitForAssets(LOAD_LIMIT_MS)]);
  const context = { ...options, code, frame: frameIn(options.window, subject.stage) };
  const started = [...Object.values(checks), ...moreChecks].map((check) => check(subject, context));
  const visiting = started.filter((rule) => 'visit' in rule);
  await visitSteps(subject, visiting);
  const findings = (
    await Promise.all(started.map((rule) => ('visit' in rule ? rule.finish() : rule)))
  ).flat();
  const places = new Map(subject.slides.map((slide, index) => [slide, index]));
  const rank = ({ slide, rule }: Finding): number =>
    (slide ? places.get(slide)! : -1) * RULES.length + RULES.indexOf(rule);
  return findings
    .filter(({ slide, rule }) => !optsOut(slide?.element ?? subject.stage.root, rule))
    .sort((first, second) => rank(first) - rank(second));
}
