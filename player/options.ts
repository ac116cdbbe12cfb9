import { InputError } from '../deck/input-error';
import { MAX_DURATION_MS } from '../deck/time-text';
import type { PlayOptions } from './public-types';

const SWITCHES = ['loop', 'recording', 'fullscreen'];
const AMOUNTS = ['from', 'countdown', 'timeout'];

function refuse(name: string, wanted: string, value: unknown): never {
  throw new InputError(
    `${name} must be ${wanted}, not ${typeof value === 'string' ? `"${value}"` : String(value)}`,
  );
}

/** Gives `value` back, or throws an error that names it unless it is a usable amount of time. */
export function checkTime(name: string, value: unknown, max = MAX_DURATION_MS): number {
  return typeof value === 'number' && value >= 0 && value <= max
    ? value
    : refuse(name, `a number from 0 to ${max}`, value);
}

/** Throws an error that names a wrong option. */
export function checkOptions(options: PlayOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (AMOUNTS.includes(name)) checkTime(name, value);
    else if (SWITCHES.includes(name)) {
      if (typeof value !== 'boolean') refuse(name, 'true or false', value);
    } else if (name !== 'audio')
      refuse('an option', `one of ${[...SWITCHES, ...AMOUNTS].join(', ')} or audio`, name);
    else if (!(value instanceof HTMLMediaElement)) refuse(name, 'an audio or video element', value);
  }
}

/** What an address such as `?play&loop&countdown=5` asks for, or nothing when it has no `play`. */
export function addressOptions(): PlayOptions | undefined {
  const query = new URLSearchParams(location.search);
  if (!query.has('play')) return;
  const options: Record<string, unknown> = { recording: true };
  for (const [name, text] of query) {
    if (SWITCHES.includes(name)) options[name] = !/^(0|false)$/.test(text);
    if (AMOUNTS.includes(name) && text && Number(text) >= 0) options[name] = Math.min(+text, MAX_DURATION_MS);
  }
  return options;
}
