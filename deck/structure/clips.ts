import { type Deck, indexOfKey, type Step, type StepKey } from '../model/deck';
import { InputError } from '../input-error';
import { parseMarkup } from '../source/markup';
import { readSteps } from '../model/open';
import { changePose, ORIGIN, type Pose, samePose } from '../placement/pose';
import { saveSplices } from '../model/save';
import { applySplices } from '../source/splice';
import { blockOf, fitToFile, indentAt, shownSource, tagsOf, wholeSteps } from './blocks';
import { checkFits } from './content';

/** Slides on their way into a deck. */
export interface Clip {
  /** The markup of each tag with its comments, in the line ends and encoding of the deck that it goes into. */
  readonly blocks: readonly string[];
  /** One for each step that the blocks come to. */
  readonly steps: readonly (Pick<Step, 'pose'> & Partial<Pick<Step, 'notation'>>)[];
  /** For a copy within one deck, the steps that it was made from. */
  readonly originals?: readonly Step[];
}

const ROOT_ID = 'impresario-clip';
const PLACES = /<!-- impresario places: (\[[^>]*\]) -->/;

/** Loose markup as a deck of its own, read by the rules of `deck`. */
export function looseDeck(deck: Deck, source: string): Deck {
  const markup = parseMarkup(`<!doctype html><main id="${ROOT_ID}">\n${source}\n</main>`, ROOT_ID);
  return { ...deck, markup, steps: readSteps({ ...deck, markup }) };
}

/** Gives a function that gives the blocks of some steps as a save would write them. */
export function savedBlocks(deck: Deck): (steps: readonly Step[]) => string[] {
  const splices = saveSplices(deck).sort((one, other) => one.start - other.start);
  const firstAt = new Map(splices.map(({ start }, index) => [start, index]));
  return (steps) =>
    tagsOf(steps).map((tag) => {
      const { start, end } = blockOf(deck.markup, tag);
      const inside = [];
      for (let order = tag.order; (deck.markup.tags[order]?.start ?? end) < end; order++) {
        const splice = splices[firstAt.get(deck.markup.tags[order]!.start) ?? -1];
        if (splice && splice.start >= start) {
          inside.push({ ...splice, start: splice.start - start, end: splice.end - start });
        }
      }
      return applySplices(deck.markup.text.slice(start, end), inside);
    });
}

/** Copies of some steps, for the deck that they are in. */
export function clipOf(deck: Deck, keys: Iterable<StepKey>): Clip {
  const steps = wholeSteps(deck, keys, 'copied');
  return {
    blocks: savedBlocks(deck)(steps),
    steps: steps.map(({ pose, notation }) => ({ pose, notation })),
    originals: steps,
  };
}

/**
 * Some steps as text for the clipboard: their own markup, and a last comment with their places where those
 * depend on steps that stay behind.
 */
export function copySteps(deck: Deck, keys: readonly StepKey[]): string {
  const { blocks, steps } = clipOf(deck, keys);
  const first = deck.steps[Math.min(...keys.map((key) => indexOfKey(deck, key)))]!;
  const indent = indentAt(deck.markup.text, blockOf(deck.markup, first.tag!).start);
  const text = shownSource(deck, blocks.map((block) => `${indent}${block}\n`).join(''));
  const alone = looseDeck(deck, text).steps;
  const needsNoNote = steps.every(
    ({ pose, notation }, index) => !notation?.isRelative && samePose(pose, alone[index]?.pose ?? ORIGIN),
  );
  if (needsNoNote) return text;
  return `${text}${indent}<!-- impresario places: ${JSON.stringify(steps.map(({ pose }) => pose))} -->\n`;
}

function notedPoses(text: string): Pose[] {
  try {
    return (JSON.parse(PLACES.exec(text)![1]!) as Pose[]).map((pose) => changePose(ORIGIN, pose));
  } catch {
    return [];
  }
}

/** The steps in text from `copySteps` or a text editor, which may be a whole deck. Throws where it has none. */
export function readClip(deck: Deck, text: string): Clip {
  const loose = looseDeck(deck, text.replace(PLACES, ''));
  if (loose.steps.length === 0) throw new InputError('There is no slide in what was pasted.');
  const steps = wholeSteps(
    { ...loose, name: 'The clipboard' },
    loose.steps.map(({ key }) => key),
    'pasted',
  );
  const noted = notedPoses(text);
  return {
    blocks: tagsOf(steps).map((tag) => {
      const { start, end } = blockOf(loose.markup, tag);
      const block = loose.markup.text.slice(start, end);
      checkFits(deck, block);
      return fitToFile(deck, block);
    }),
    steps: steps.map(({ pose: written }, index) => {
      const pose = noted.length === steps.length ? noted[index]! : written;
      return { pose: deck.release.plugins ? pose : { ...pose, rotateOrder: 'xyz' } };
    }),
  };
}
