import { type Deck, type Step, substepAttributes, substepTags } from '../model/deck';
import { changePose, type Pose } from '../placement/pose';
import { type AttributeEdits, type Attributes, hasClass } from '../source/attributes';
import { textOf } from '../source/markup';
import { fitToFile } from '../structure/blocks';
import { looseDeck } from '../structure/clips';
import {
  contentOf,
  contentSource,
  checkFits,
  respell,
  whyUneditable,
  withPageEdit,
} from '../structure/content';
import { mergeAttribute, usualName, usualValue } from '../merge/attributes';
import type { AttributeChanges, StepChanges } from './change-types';
import type { Choice, Excerpt } from '../merge/clash';
import { differenceOf } from '../merge/describe';
import { mergeContent } from '../merge/content';
import { pairParts } from '../merge/pairing';
import { htmlContent, type Part, shownWords } from '../merge/parts';
import { type Judge, sides } from './judge';

/** A page keeps six significant digits of a pose, and a save rounds within 0.02. */
function isSame(one: string | number, other: string | number, isFine: boolean): boolean {
  if (typeof one !== 'number' || typeof other !== 'number') return one === other;
  return Math.abs(one - other) <= Math.max(isFine ? 0 : 0.02, Math.abs(one) * 1e-5);
}

/** The tags of some HTML, and the characters of its text that Markdown may read as syntax. */
const marksOf = (html: string): string => html.match(/<[^>]*>|\d[.)]|[\\`*_[\]&~|#>+=-]/g)?.join('') ?? '';

/** One version of a slide's content as text, marked where it differs from another. */
export const contentDifference = (deck: Deck, html: string, other: string): Excerpt =>
  differenceOf(shownWords(deck, html), shownWords(deck, other));

/** The words of each of a step's substeps, as parts that can be paired. */
function substepParts(deck: Deck, step: Step): Part[] {
  return substepTags(deck, step).map((tag) => {
    const text = deck.codec.readable(textOf(tag).trim() || (tag.attributes.src ?? tag.name));
    return htmlContent(shownWords(deck, `<p>${text.replaceAll('<', '&lt;')}</p>`), false).parts[0]!;
  });
}

/** Works out, for one step, which of its changes to make. */
export class StepMerge {
  /** Set by `content` where one side turned Markdown into HTML: whether the content that won is Markdown. */
  #isMarkdown?: boolean;

  /** `name` is what conflicts call the step. */
  constructor(
    private readonly deck: Deck,
    private readonly step: Step,
    private readonly changes: StepChanges,
    private readonly name: string,
    private readonly judge: Judge,
  ) {}

  /** `key` tells the conflict from the step's others, and `part` names it for the author. */
  #ask(key: string, part: string, mine: Excerpt | string, theirs: Excerpt | string, more = {}): Choice {
    const about = { id: `${this.changes.step} ${key}`, subject: `${this.name}: ${part}` };
    return this.judge({ ...about, ...sides(mine, theirs), canChoose: true, ...more });
  }

  #refuse(key: string, part: string, mine: Excerpt | string, reason: string): void {
    this.#ask(key, part, mine, reason, { canChoose: false });
  }

  /** The step as I wanted it, in a deck of its own. Changes to a large step come without it. */
  get #wanted(): [Deck, Step] | undefined {
    const { whole } = this.changes;
    const deck = whole && looseDeck(this.deck, fitToFile(this.deck, whole.html));
    return deck?.steps[0] && [deck, deck.steps[0]];
  }

  #edits(changes: AttributeChanges, attributes: Attributes | undefined, prefix = ''): AttributeEdits {
    const { step, deck } = this;
    const refusal = !attributes ? 'It is no longer there.' : !step.tag || step.sharesTag ? step.lock : null;
    const edits = Object.entries(changes).flatMap(([name, [old, wanted]]) => {
      const written = attributes?.[name];
      const present = written === undefined ? null : deck.codec.readable(written);
      if (present === wanted) return [];
      if (refusal !== null) {
        this.#refuse(prefix + name, prefix + usualName(name), usualValue(name, wanted), refusal);
        return [];
      }
      const value = mergeAttribute(name, old, wanted, present, (what, mine, theirs) => {
        const [myValue, theirValue] = [usualValue(what, mine), usualValue(what, theirs)];
        return (
          this.#ask(`${prefix}${name} ${what}`, prefix + usualName(what), myValue, theirValue) === 'mine'
        );
      });
      return value === present ? [] : [[name, value]];
    });
    return Object.fromEntries(edits);
  }

  pose(): Pose {
    const { pose, lock } = this.step;
    const taken = Object.entries(this.changes.pose ?? {}).filter(([field, [old, wanted]]) => {
      const present = pose[field as keyof Pose];
      if (present === wanted) return false;
      const refusal =
        field === 'rotateOrder' && !this.deck.release.plugins ? 'It needs impress.js 1.0.' : lock;
      if (refusal !== null) return this.#refuse(field, usualName(field), usualValue(field, wanted), refusal);
      if ([old, wanted].some((value) => isSame(present, value, field === 'scale'))) return true;
      return (
        this.#ask(field, usualName(field), usualValue(field, wanted), usualValue(field, present)) === 'mine'
      );
    });
    return taken.length > 0
      ? changePose(pose, Object.fromEntries(taken.map(([field, [, to]]) => [field, to])))
      : pose;
  }

  /** Call it after `content`, which decides whether the step is Markdown. */
  attributes(): AttributeEdits {
    const edits = this.#edits(this.changes.attributes ?? {}, this.step.attributes);
    if (this.#isMarkdown === undefined) return edits;
    const classes = (edits.class ?? this.step.attributes.class ?? '').split(/\s+/);
    if (classes.includes('markdown') === this.#isMarkdown) return edits;
    const others = classes.filter((name) => name !== 'markdown');
    return { ...edits, class: (this.#isMarkdown ? [...others, 'markdown'] : others).join(' ') };
  }

  /** Substeps are found by their words, since the file may have gained, lost or moved some. */
  substeps(): [index: number, edits: AttributeEdits][] {
    const { deck, step, changes } = this;
    if (!changes.substeps) return [];
    const wanted = this.#wanted;
    const theirs = substepParts(deck, step);
    const mine = wanted ? substepParts(...wanted) : theirs;
    const pairs = pairParts(mine, theirs);
    const attributes = substepAttributes(deck, step);
    return Object.entries(changes.substeps)
      .map(([myIndex, edits]): [number, AttributeEdits] => {
        const index = theirs.indexOf(pairs.get(mine[Number(myIndex)]!)!);
        return [index, this.#edits(edits, attributes[index], `substep ${Number(myIndex) + 1}, `)];
      })
      .filter(([, edits]) => Object.keys(edits).length > 0);
  }

  /** The step's new content as source, unless it stays as it is. */
  content(): string | undefined {
    const { deck, step, changes } = this;
    if (!changes.content) return undefined;
    const [old, wanted] = changes.content;
    const [source, present] = [contentSource(deck, step), contentOf(deck, step)];
    const refusal = whyUneditable(deck, step);
    if (refusal !== null)
      return void this.#refuse('content', 'text', contentDifference(deck, wanted, old), refusal);
    if (present === old) return respell(deck, source, wanted);

    const isMarkdown = hasClass(step, 'markdown');
    const isMineMarkdown = hasClass(this.#wanted?.[1] ?? step, 'markdown');
    if (deck.splitsMarkdown && isMarkdown !== isMineMarkdown) {
      // Until it has the file, the editor knows a Markdown slide as the page's HTML. Plain words fit either.
      const isWordsOnly = isMarkdown && !changes.attributes?.class && marksOf(old) === marksOf(wanted);
      const merged = isWordsOnly ? withPageEdit(deck, step.tag!, source, old, wanted) : undefined;
      if (merged !== undefined) return merged;
      // One side turned Markdown into HTML, so the two have no parts in common.
      const [mine, theirs] = [
        contentDifference(deck, wanted, present),
        contentDifference(deck, present, wanted),
      ];
      const isMine =
        this.#ask(
          'content',
          `text, as ${isMineMarkdown ? 'Markdown or as HTML' : 'HTML or as Markdown'}`,
          mine,
          theirs,
        ) === 'mine';
      this.#isMarkdown = isMine ? isMineMarkdown : isMarkdown;
      return isMine ? respell(deck, source, wanted) : undefined;
    }
    checkFits(deck, wanted, present);
    let count = 0;
    return mergeContent(deck, source, changes.content, isMarkdown && deck.splitsMarkdown, (clash) =>
      this.#ask(
        `content ${++count}`,
        clash.part,
        clash.mine,
        clash.theirs,
        clash.canKeepBoth && { canKeepBoth: true },
      ),
    );
  }
}
