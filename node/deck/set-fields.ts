import { findStep, setPoses } from '../../deck/model/deck';
import { setPosesWithFollowers } from '../../deck/model/follow';
import { InputError } from '../../deck/input-error';
import { changePose, NUMBER_FIELDS, type Pose } from '../../deck/placement/pose';
import { setDuration } from '../../deck/timing/source-timeline';
import { readDeck, type ReadOptions, remark, writeDeck } from '../../host/files/read-deck';

interface SetOptions extends ReadOptions {
  readonly output?: string;
  readonly follow?: boolean;
}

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

function readAssignments(assignments: string[]): { change: Partial<Pose>; duration?: string } {
  const change: Record<string, number | string> = {};
  let duration: string | undefined;
  for (const assignment of assignments) {
    const [, name, value] = /^([^=]+)=([^]*)$/.exec(assignment) ?? [];
    if (name === undefined || value === undefined)
      throw new InputError(`"${assignment}" is not KEY=VALUE, as in x=250`);
    const key = keyNamed(name);
    if (key === 'duration') duration = value;
    else if (key === 'rotateOrder') change[key] = value.toLowerCase();
    else if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(value)) change[key] = Number(value);
    else throw new InputError(`${key} must be a number, not "${value}"`);
  }
  if (duration && /^\d+$/.test(duration) && Number(duration) >= LEAST_BARE_MS) {
    remark(`duration=${duration} is taken as milliseconds; write ${duration}s for seconds`);
    duration += 'ms';
  }
  return { change, duration };
}

export async function setFields(
  argument: string,
  id: string,
  assignments: string[],
  options: SetOptions,
): Promise<void> {
  const { change, duration } = readAssignments(assignments);
  const file = await readDeck(argument, options);
  const { key, pose } = findStep(file.deck, id);
  const poses = new Map([[key, changePose(pose, change, file.deck.release.plugins)]]);
  const moved = (options.follow ? setPosesWithFollowers : setPoses)(file.deck, poses);
  await writeDeck(duration === undefined ? moved : setDuration(moved, key, duration), file, options.output);
}
