import { clockText } from '../../time-text';
import type { TimedSlide } from '../timeline';
import type { StepScript } from './time';

/** Text that Markdown shows as it is. Marks that mean nothing where they stand are left, to keep it readable. */
function escaped(line: string): string {
  return line
    .replace(
      /[\\`*~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|<(?=\S)|&(?=#?\w+;)|\](?=[(:[])|#(?=#*$)/gu,
      '\\$&',
    )
    .replace(/^(?:[#>|=+-])/, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');
}

/** What is said, slide by slide, as Markdown. `titles` and `scripts` go by step index. */
export function scriptMarkdown(
  title: string,
  slides: readonly TimedSlide[],
  titles: readonly string[],
  scripts: readonly StepScript[],
): string {
  const blocks = [`# ${escaped(title)}`];
  for (const { stepIndex, startMs, durationMs, cues } of slides) {
    blocks.push(`## ${stepIndex + 1}. ${escaped(titles[stepIndex]!)}`);
    blocks.push(`_${clockText(startMs)} to ${clockText(startMs + durationMs)}_`);
    const parts = cues.map(({ substep }) => scripts[stepIndex]?.parts[substep] ?? '');
    parts.slice(0, parts.findLastIndex(Boolean) + 1).forEach((part, substep) => {
      if (substep) blocks.push('**[click]**');
      if (part) blocks.push(...part.split('\n').map(escaped));
    });
  }
  return `${blocks.join('\n\n')}\n`;
}
