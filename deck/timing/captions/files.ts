/** Captions as WebVTT and SubRip. In both, what the notes say stays text. */
import type { Caption } from './time';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const WORD_JOINER = '\u2060';

function timestamp(ms: number, decimalMark: string): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return hours + new Date(ms).toISOString().slice(13, 23).replace('.', decimalMark);
}

function block(
  { startMs, endMs, lines }: Caption,
  decimalMark: string,
  escape: (line: string) => string,
): string {
  const times = [startMs, endMs].map((ms) => timestamp(ms, decimalMark));
  return `${times.join(' --> ')}\n${lines.map(escape).join('\n')}\n`;
}

export function toWebVtt(captions: readonly Caption[]): string {
  const escape = (line: string): string => line.replace(/[&<>]/g, (character) => ENTITIES[character]!);
  return ['WEBVTT\n', ...captions.map((caption) => block(caption, '.', escape))].join('\n');
}

/** SubRip has no escapes, so an invisible character spoils whatever a player would take for a tag or a time. */
export function toSubRip(captions: readonly Caption[]): string {
  const escape = (line: string): string =>
    line.replace(/<(?=\/?[a-z][^<>]*>)|\{(?=\\|[a-z]:)|\\(?=[nh])|--(?=>)/gi, `$&${WORD_JOINER}`);
  return captions.map((caption, index) => `${index + 1}\n${block(caption, ',', escape)}`).join('\n');
}
