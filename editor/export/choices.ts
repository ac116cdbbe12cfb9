import type { Format, Setting } from './formats';

/** These say which slides to take and what the deck may load, whatever is made of it. */
const FOR_ALL_FORMATS: readonly Setting[] = ['range', 'offline'];

const chosen = new Map<string, string | boolean>();

const nameOf = (format: Format, setting: Setting): string =>
  FOR_ALL_FORMATS.includes(setting) ? setting : `${format.ending} ${setting}`;

/** What the person last chose for a format: a select's value, or whether a switch is on. It lasts as long as the page. */
export const choiceOf = (format: Format, setting: Setting): string | boolean | undefined =>
  chosen.get(nameOf(format, setting));

export function choose(format: Format, setting: Setting, value: string | boolean): void {
  chosen.set(nameOf(format, setting), value);
}
