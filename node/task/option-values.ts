/** Reads options as the flags spell them. Errors name the flag. */
import { InputError } from '../../deck/input-error';
import type { BrowserOptions } from './options';

export function parseCount(
  flag: string,
  value: string | number | undefined,
  most: number,
): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d+$/.test(String(value)) && Number(value) >= 1 && Number(value) <= most) return Number(value);
  throw new InputError(`${flag} must be a whole number from 1 to ${most}, not "${value}"`);
}

export function parseChoice<Choice extends string>(
  flag: string,
  value: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  if (value === undefined) return undefined;
  const choice = choices.find((each) => each === String(value).toLowerCase());
  if (!choice)
    throw new InputError(
      `${flag} must be ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(choices)}, not "${value}"`,
    );
  return choice;
}

/** The `output` of a call's options, which a program without types may have left out. */
export function requiredOutput(options: { output: string } | undefined): string {
  if (typeof options?.output === 'string' && options.output) return options.output;
  throw new InputError('output must name the file to write');
}

/** A step as `--from` and `--to` take it: an id, or a number from 1. */
export function stepName(value: string | number | undefined): string | undefined {
  return value === undefined ? undefined : String(value);
}

/** What every call that starts a browser passes on to it. */
export function browserSettings(
  options: Omit<BrowserOptions, 'onProgress'>,
): Pick<BrowserOptions, 'offline' | 'browser' | 'colorScheme'> {
  const { offline, browser } = options;
  return {
    offline,
    browser,
    colorScheme: parseChoice('--color-scheme', options.colorScheme, ['light', 'dark']),
  };
}
