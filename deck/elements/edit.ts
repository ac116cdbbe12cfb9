import { type Deck, type Step, type StepKey, stepOf, withSteps } from '../model/deck';
import { type Tag, tagsInside } from '../source/markup';
import { applySplices, type Splice } from '../source/splice';
import { refusal, type Span, spaceBefore } from '../structure/blocks';
import { contentSource, editableTag, setContentSources } from '../structure/content';
import { resplice } from '../structure/resplice';
import type { StyleEdits } from '../styles/declarations';
import { type Spelling, spellingAt, withStyle } from '../styles/spelling';

/** An element's place among the tags inside its step, in document order. It holds for one state of the deck. */
export type ElementIndex = number;

/** A deck after an edit to elements, and the elements that came of it. */
export interface ElementsEdited {
  readonly deck: Deck;
  readonly indexes: readonly ElementIndex[];
}

export function elementTags(deck: Deck, step: Step): Tag[] {
  return step.tag ? tagsInside(deck.markup, step.tag) : [];
}

/** One step's content, ready to be spliced. Offsets count in `text`, the whole source. */
export class ContentEdit {
  readonly deck: Deck;
  readonly text: string;
  readonly stepTag: Tag;
  readonly tags: readonly Tag[];
  readonly spelling: Spelling;

  /** Throws where the step's content cannot be edited. */
  constructor(
    private readonly original: Deck,
    private readonly key: StepKey,
  ) {
    const step = stepOf(original, key);
    const { openEnd, closeStart } = editableTag(original, step);
    // Edits to substeps go by index, which this edit may change, so they are written first.
    this.deck = step.substepEdits
      ? resplice(
          withSteps(original, (each) => (each === step ? { ...step, substepEdits: undefined } : each)),
          [{ start: openEnd, end: closeStart, text: contentSource(original, step) }],
        )
      : original;
    this.text = this.deck.markup.text;
    this.stepTag = stepOf(this.deck, key).tag!;
    this.tags = tagsInside(this.deck.markup, this.stepTag);
    this.spelling = spellingAt(this.deck.markup, this.stepTag);
  }

  /** The tags of some elements in document order, less those inside another of them. */
  outermost(indexes: readonly ElementIndex[]): Tag[] {
    const chosen = new Set(indexes.map((index) => this.tags[index]!));
    const isInside = ({ parent }: Tag): boolean =>
      parent !== null && (chosen.has(parent) || isInside(parent));
    return this.tags.filter((tag) => chosen.has(tag) && !isInside(tag));
  }

  /** An element's markup. One without an end tag runs up to the next, but the white space there is not its own. */
  spanOf(tag: Tag): Span {
    const end = Math.min(tag.end, this.stepTag.closeStart);
    return { start: tag.start, end: end - spaceBefore(this.text, end).length };
  }

  /** How many tags an element comes to, its own included. */
  sizeOf(tag: Tag): number {
    return tagsInside(this.deck.markup, tag).length + 1;
  }

  startTagSplice({ start, openEnd }: Tag, change: (startTag: string) => string): Splice {
    return { start, end: openEnd, text: change(this.text.slice(start, openEnd)) };
  }

  /** Throws unless a browser then finds the other steps as they were, and `tagsAdded` more elements, if that is known. */
  apply(splices: readonly Splice[], tagsAdded: number | null = 0): Deck {
    const { openEnd, closeStart } = this.stepTag;
    const old = this.text.slice(openEnd, closeStart);
    const source = applySplices(
      old,
      splices.map(({ start, end, text }) => ({ start: start - openEnd, end: end - openEnd, text })),
    );
    if (source === old) return this.original;
    const deck = setContentSources(this.deck, new Map([[this.key, source]]));
    const count = elementTags(deck, stepOf(deck, this.key)).length;
    if (tagsAdded === null || count === this.tags.length + tagsAdded) return deck;
    throw this.refusal('A tag in it is not closed, or closed twice.');
  }

  refusal(reason: string): Error {
    return refusal(this.deck, stepOf(this.deck, this.key), 'changed so', reason);
  }
}

/** Sets and removes declarations in the `style` of some elements of a step. */
export function setElementStyles(
  deck: Deck,
  key: StepKey,
  styles: ReadonlyMap<ElementIndex, StyleEdits>,
): Deck {
  const edit = new ContentEdit(deck, key);
  return edit.apply(
    [...styles].map(([index, edits]) =>
      edit.startTagSplice(edit.tags[index]!, (startTag) => withStyle(startTag, edits, edit.spelling)),
    ),
  );
}
