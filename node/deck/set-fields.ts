import { InputError } from '../../deck/input-error';
import { NUMBER_FIELDS, type Pose } from '../../deck/placement/pose';

const KEYS = [...NUMBER_FIELDS, 'rotateOrder', 'duration'];
/** No slide stays this many seconds, so a bare duration from here up is the milliseconds of `data-duration`. */
const LEAST_BARE_MS = 500;

/** Keys go in any letter case, and as the attributes spell them. */
function keyNamed(name: string): string {
  const plain = name
    .trim()
    .toLowerCase()
    .replace(/^data-|[-_]/g, '');
  const key = plain === 'rotate' ? 'rotateZ' : KEYS.find((candidate) => candidate.toLowerCase() === plain);
  if (!key) throw new InputError(`unknown key "${name}": use ${KEYS.join(', ')}`);
  return key;
}

export function readFields(
  fields: Record<string, string | number>,
  onWarning: (sentence: string) => void,
): { change: Partial<Pose>; duration?: string } {
  const change: Record<string, number | string> = {};
  let duration: string | undefined;
  for (const [name, given] of Object.entries(fields)) {
    const value = String(given);
    const key = keyNamed(name);
    if (key === 'duration') duration = value;
    else if (key === 'rotateOrder') change[key] = value.toLowerCase();
    else if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(value)) change[key] = Number(value);
    else throw new InputError(`${key} must be a number, not "${value}"`);
  }
  if (duration && /^\d+$/.test(duration) && Number(duration) >= LEAST_BARE_MS) {
    onWarning(`duration=${duration} is taken as milliseconds; write ${duration}s for seconds`);
    duration += 'ms';
  }
  return { change, duration };
}
