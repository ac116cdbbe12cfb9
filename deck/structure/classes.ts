import { InputError } from '../input-error';
import { type Deck, setAttributes, type Step, type StepKey, stepOf } from '../model/deck';
import type { AttributeEdits } from '../source/attributes';

/** What impress.js sets itself, which a file that was saved from a live page holds too. */
const STATE = /^(step|active|future|present|past)$/;

const namesIn = (text = ''): string[] => text.match(/[^\t\n\f\r ]+/g) ?? [];

/** A step's classes, less `step` and those that impress.js sets. */
export function ownClasses(deck: Deck, step: Step): string[] {
  return namesIn(deck.codec.readable(step.attributes.class ?? '')).filter(
    (name) => !STATE.test(name.toLowerCase()),
  );
}

/** Gives each step the own classes that `change` makes of its present ones. Those that stay keep their place. */
export function setClasses(
  deck: Deck,
  keys: readonly StepKey[],
  change: (names: string[]) => string[],
): Deck {
  const edits = keys.map((key): [StepKey, AttributeEdits] => {
    const step = stepOf(deck, key);
    const present = ownClasses(deck, step);
    const wanted = new Set(change(present).filter((name) => !STATE.test(name)));
    if (deck.splitsMarkdown && wanted.has('markdown') !== present.includes('markdown'))
      throw new InputError(
        'The class "markdown" changes how the slide’s text is read. Change it in the file.',
      );
    const kept = deck.codec
      .readable(step.attributes.class ?? '')
      .replace(/[\t\n\f\r ]*([^\t\n\f\r ]+)/g, (whole, name: string) =>
        present.includes(name) && !wanted.has(name) ? '' : whole,
      );
    const added = [...wanted].filter((name) => !present.includes(name));
    const isSame = added.length === 0 && wanted.size === new Set(present).size;
    return [key, isSame ? {} : { class: [kept.trim(), ...added].join(' ') }];
  });
  return setAttributes(deck, new Map(edits));
}
