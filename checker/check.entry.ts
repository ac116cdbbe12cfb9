import { fromByteString } from '../deck/source/charsets';
import { readChecks } from '../deck/checks/checks-file';
import { InputError } from '../deck/input-error';
import { hideChrome } from '../player/chrome';
import { currentStage } from '../stage/connect';
import { openLiveDeck } from '../stage/live-deck';
import { keepSlidesWhole } from '../stage/whole-slides';
import { type Finding, lineOf } from './findings/finding';
import { unreadable } from './legibility/unreadable';
import { outlineFaults } from './outline';
import type { CheckAnswer, CheckPage, CheckRequest } from './report';
import { runChecks, subjectOf } from './run';
import { Visitor } from '../stage/visitor';

/** The command puts it here. */
declare const ImpresarioPicture: () => Promise<string>;

let findings: Finding[] = [];
let visitor: Visitor | undefined;
let clearOutlines: (() => void) | undefined;

const bytesOf = (base64: string): Uint8Array => fromByteString(atob(base64));

async function run(request: CheckRequest): Promise<CheckAnswer> {
  const stage = currentStage();
  // The page is ours until it closes, and must stand still between the run and the pictures too.
  visitor = new Visitor(stage);
  hideChrome();
  const deck = openLiveDeck(stage, bytesOf(request.deckBase64), request.deckName);
  const subject = subjectOf(stage, { ...deck, release: request.release ?? deck.release });
  const checks = readChecks(request.checksName, bytesOf(request.checksBase64));
  findings = await runChecks(subject, { ...request, checks }, [unreadable(ImpresarioPicture)]);
  return {
    stepCount: subject.slides.length,
    findings: findings.map((finding) => ({
      rule: finding.rule,
      step: finding.slide?.element.id ?? finding.lostStep ?? null,
      message: finding.message,
      line: lineOf(finding) ?? null,
      case: finding.case,
      differences: finding.differences,
      stepIndex: subject.slides.indexOf(finding.slide!),
    })),
  };
}

const page: CheckPage = {
  run: (request) =>
    run(request).catch((error: unknown) =>
      error instanceof InputError ? error.message : Promise.reject(error),
    ),
  async outline(stepIndex) {
    clearOutlines?.();
    const stage = currentStage();
    const step = stage.find(stepIndex);
    await visitor!.visit(step);
    const own = findings.filter(({ slide }) => slide?.element === step);
    keepSlidesWhole();
    clearOutlines = outlineFaults(stage, step, own);
  },
};
Object.assign(window, { ImpresarioCheck: page });
