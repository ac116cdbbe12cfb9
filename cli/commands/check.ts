import { type Command, Option } from 'commander';
import { counted } from '../../deck/counted';
import { printable } from '../../host/printable';
import { check } from '../../node/check/check';
import type { CheckedDeck, CheckOptions, Finding } from '../../node/check/options';
import { usesBrowser } from '../flags/browser';
import { choosing } from '../terminal/choose-deck';
import { remark } from '../terminal/rewrite-deck';

const EXIT_FINDINGS = 1;

/** `talk.html:41: cut-off in "intro": …`, which editors and CI logs turn into a link. */
function asText({ deck, line, rule, step, message, picture }: Finding): string {
  const text = `${deck}${line ? `:${line}` : ''}: ${rule}${step === null ? '' : ` in "${step}"`}: ${message}`;
  return `${printable(text)}\n${picture ? `  ${printable(picture)}\n` : ''}`;
}

function summary({ deck, stepCount, caseCount, acceptedCount, findings }: CheckedDeck): string {
  const cases = caseCount > 0 ? ` and ${counted(caseCount, 'pinned case')}` : '';
  const found = findings.length > 0 ? counted(findings.length, 'finding') : 'no findings';
  const accepted = acceptedCount > 0 ? `; updated ${counted(acceptedCount, 'case')}` : '';
  return `${printable(deck)}: ${found} in ${counted(stepCount, 'step')}${cases}${accepted}\n`;
}

async function checkAndPrint(
  decks: string[],
  flags: CheckOptions & { format: 'text' | 'json' },
): Promise<void> {
  const results: CheckedDeck[] = [];
  const onDeck = (result: CheckedDeck): void => {
    results.push(result);
    if (flags.format === 'text') process.stdout.write(result.findings.map(asText).join(''));
    process.stderr.write(summary(result));
  };
  const onWarning = (warning: string): void => remark([`warning: ${warning}`]);
  try {
    if ((await check(decks, choosing({ ...flags, onDeck, onWarning }))).length > 0)
      process.exitCode = EXIT_FINDINGS;
  } finally {
    // The findings of the usable decks count even when another was not.
    const findings = results.flatMap((result) => result.findings);
    if (flags.format === 'json' && results.length > 0)
      process.stdout.write(`${JSON.stringify(findings, null, 2)}\n`);
  }
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('Check the layout and the pinned styles of decks. Exits with 1 if there are findings.')
    .argument('<deck...>', 'HTML files, zips, folders of decks, or http(s) addresses')
    .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json']).default('text'))
    .option('--out <folder>', 'write a PNG of each failing step, with the fault outlined')
    .option('--update', 'accept the present values of the pinned styles')
    .option('--window <WxH>', "the audience's window (default: the size that the deck asks for, or 1366x768)")
    .option('--impress <version>', 'judge attributes by this release, not by the one that the deck loads');
  usesBrowser(command)
    .addHelpText(
      'after',
      '\nExamples:\n  impresario check talk.html\n  impresario check talks/ --format json --out failures',
    )
    .action(checkAndPrint);
}
