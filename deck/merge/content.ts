/** Merges my version of a slide's content into the file's, part by part. What I did not change keeps its bytes. */
import type { Deck } from '../model/deck';
import { editStartTag, writtenAttributes } from '../source/start-tag';
import { fitToFile, shownSource } from '../structure/blocks';
import { hunksBetween, withoutReferences } from '../structure/tokens';
import { mergeAttribute, usualName, usualValue } from './attributes';
import type { AskClash, Excerpt } from './clash';
import { mergeOrders } from './order';
import { differenceOf, excerptOf, firstWords, partName, readable } from './describe';
import { isNotes, pairParts } from './pairing';
import {
  type Content,
  contentKey,
  htmlContent,
  keyOf,
  markdownContent,
  type Part,
  shownWords,
  sourceOf,
  sourceWords,
  tagName,
  TEXT,
  type Word,
} from './parts';
import { agreedSide, canKeepBoth, type Stretch, stretchesOf } from './text';

/** One part, in each version that has it. */
interface Versions {
  base?: Part;
  mine?: Part;
  theirs?: Part;
}

const NOTHING: Content = { parts: [], trail: [] };

/** My words, with those that the file has too spelled as they are there. */
function respelled(mine: readonly Word[], theirs: readonly Word[]): string {
  const keys = (words: readonly Word[]): string[] => words.map(({ meaning }) => meaning);
  const words = [...theirs];
  for (const { start, end, newStart, newEnd } of hunksBetween(keys(theirs), keys(mine)).reverse())
    words.splice(start, end - start, ...mine.slice(newStart, newEnd));
  return sourceOf(words);
}

function mergeSpace(base: readonly Word[], mine: readonly Word[], theirs: readonly Word[]): string {
  const shown = (words: readonly Word[]): string => words.map((word) => word.shown).join('');
  return sourceOf(shown(theirs) === shown(base) && shown(mine) !== shown(base) ? mine : theirs);
}

class ContentMerge {
  constructor(
    private readonly deck: Deck,
    private readonly ask: AskClash,
  ) {}

  content(base: Content, mine: Content, theirs: Content, name: string): string {
    const list = this.#inOrder(base.parts, mine.parts, theirs.parts, name);
    const merged = list.flatMap((versions) => {
      const source = this.#part(versions, name);
      return source === undefined ? [] : [{ ...versions, source }];
    });
    const opening = (content: Content): readonly Word[] => content.parts[0]?.lead ?? [];
    const sources = merged.map((versions, at) => {
      const isMarkdown = (versions.mine ?? versions.theirs)!.isMarkdown;
      if (at === 0 && isMarkdown && base.parts[0] && mine.parts[0] && theirs.parts[0])
        return mergeSpace(opening(base), opening(mine), opening(theirs)) + versions.source;
      const lead = this.#lead(versions);
      return (
        (isMarkdown && at > 0 ? this.#apart(lead, merged[at - 1]!, versions, [mine, theirs]) : lead) +
        versions.source
      );
    });
    return sources.join('') + mergeSpace(base.trail, mine.trail, theirs.trail);
  }

  #lead({ base, mine, theirs }: Versions): string {
    return base && mine && theirs
      ? mergeSpace(base.lead, mine.lead, theirs.lead)
      : sourceOf((theirs ?? mine)!.lead);
  }

  /** Blocks of Markdown that were neighbours on neither side need a blank line between them, unless they are items. */
  #apart(lead: string, earlier: Versions, versions: Versions, [mine, theirs]: [Content, Content]): string {
    const follows = (side: 'mine' | 'theirs', { parts }: Content): boolean =>
      Boolean(earlier[side]) &&
      parts[parts.indexOf(earlier[side]!) + 1] === versions[side] &&
      Boolean(versions[side]);
    const [isMine, isTheirs] = [follows('mine', mine), follows('theirs', theirs)];
    if (isMine !== isTheirs) return sourceOf((isMine ? versions.mine : versions.theirs)!.lead);
    const [first, second] = [earlier, versions].map((each) => (each.mine ?? each.theirs)!.name);
    const needed = first === second && /^(li|tr)$/.test(first!) ? 1 : 2;
    const missing = isMine ? 0 : needed - (shownSource(this.deck, lead).split('\n').length - 1);
    return fitToFile(this.deck, '\n'.repeat(Math.max(missing, 0))) + lead;
  }

  /** Every part that either side has. A part that only one has follows the part that it follows there. */
  #inOrder(base: readonly Part[], mine: readonly Part[], theirs: readonly Part[], name: string): Versions[] {
    const [myPairs, theirPairs] = [pairParts(base, mine), pairParts(base, theirs)];
    const versionsOf = new Map<Part | undefined, Versions>();
    const note = (versions: Versions): Versions => {
      for (const part of Object.values(versions)) versionsOf.set(part, versions);
      return versions;
    };
    const olds = base.map((part) =>
      note({ base: part, mine: myPairs.get(part), theirs: theirPairs.get(part) }),
    );
    const [myList, theirList] = [
      mine.map((part) => versionsOf.get(part) ?? note({ mine: part })),
      theirs.map((part) => versionsOf.get(part) ?? note({ theirs: part })),
    ];
    const isShared = (versions: Versions): boolean =>
      Boolean(versions.base && versions.mine && versions.theirs);
    const order = mergeOrders(
      olds.filter(isShared),
      myList.filter(isShared),
      theirList.filter(isShared),
      (_, my, their) => {
        const names = (list: Versions[]): string => list.map((each) => firstWords(each.base!)).join(', ');
        return this.ask({ part: `${name}, order`, mine: names(my), theirs: names(their) }) === 'theirs'
          ? their
          : my;
      },
    );

    const followersIn = (list: Versions[]): Map<Versions | null, Versions[]> => {
      const followers = new Map<Versions | null, Versions[]>([null, ...order].map((leader) => [leader, []]));
      let leader: Versions | null = null;
      for (const versions of list) {
        if (isShared(versions)) leader = versions;
        else followers.get(leader)!.push(versions);
      }
      return followers;
    };
    const [myFollowers, theirFollowers] = [followersIn(myList), followersIn(theirList)];
    const theirNotes = theirList.find((versions) => !versions.base && isNotes(versions.theirs!));
    return [null, ...order].flatMap((leader) => {
      const list = theirFollowers.get(leader)!;
      // Mine follow the file's, but come before its notes, and an item of Markdown stays in its list.
      const isItem = myFollowers.get(leader)![0]?.mine!.name === 'li' && leader?.mine!.name === 'li';
      let at = list.findIndex(({ theirs: part }) => isNotes(part!) || (isItem && part!.name !== 'li'));
      if (at < 0) at = list.length;
      for (const versions of myFollowers.get(leader)!.toReversed()) {
        const part = versions.mine!;
        // What both sides added is there once, and so are a slide's notes and an element's text.
        const isTwin = (other: Versions): boolean =>
          !other.base &&
          !other.mine &&
          (other.theirs!.key === part.key || (part.name === TEXT && other.theirs!.name === TEXT));
        const twin = versions.base
          ? undefined
          : isNotes(part) && theirNotes && !theirNotes.mine
            ? theirNotes
            : list.find(isTwin);
        if (twin) twin.mine = part;
        else list.splice(at, 0, versions);
        if (twin && list.includes(twin)) at = list.indexOf(twin);
      }
      return leader ? [leader, ...list] : list;
    });
  }

  /** The merged source of a part, or `undefined` if it goes. */
  #part({ base, mine, theirs }: Versions, outer: string): string | undefined {
    const name = partName((base ?? mine ?? theirs)!, outer);
    if (!mine || !theirs) {
      const part = (mine ?? theirs)!;
      if (!base) return sourceOf(part.words);
      if (part.key === base.key) return undefined;
      const [kept, gone] = [differenceOf(part.words, base.words), 'deleted'];
      const choice = this.ask({ part: name, mine: mine ? kept : gone, theirs: mine ? gone : kept });
      return (choice === 'theirs') === (part === theirs) ? sourceOf(part.words) : undefined;
    }
    if (mine.key === theirs.key || mine.key === base?.key) return sourceOf(theirs.words);
    if (!mine.element || !theirs.element)
      return this.#text(
        { base: base?.words ?? [], mine: mine.words, theirs: theirs.words },
        name,
        mine.isMarkdown,
      );

    const [old, my, their] = [base?.element, mine.element, theirs.element];
    const isMarkdown = ({ content }: NonNullable<Part['element']>): boolean =>
      content.parts.some((part) => part.isMarkdown);
    if (
      old &&
      isMarkdown(my) !== isMarkdown(their) &&
      ![my, their].some((each) => each.content.parts.length === 0)
    ) {
      // One side turned Markdown into HTML, so the two have no parts in common.
      if (theirs.key === base!.key) return sourceOf(mine.words);
      const clash = {
        part: name,
        mine: differenceOf(mine.words, theirs.words),
        theirs: differenceOf(theirs.words, mine.words),
      };
      return sourceOf((this.ask(clash) === 'theirs' ? theirs : mine).words);
    }
    const open = this.#startTag(old?.open ?? their.open, my.open, their.open, name, !old);
    const tag = /[^\s</>]+/.exec(open)![0];
    const isRenamed = tag.toLowerCase() !== theirs.name;
    const inside = this.content(old?.content ?? NOTHING, my.content, their.content, name);
    return open + inside + (isRenamed ? `</${tag}>` : (their.close?.source ?? ''));
  }

  /** With `isNew`, both sides added the element, and the file's tag stands. */
  #startTag(base: Word, mine: Word, theirs: Word, name: string, isNew = false): string {
    if (isNew) return theirs.source;
    const attributesOf = ({ shown }: Word): Map<string, string> =>
      new Map(
        writtenAttributes(shown).map((each) => [each.name.toLowerCase(), withoutReferences(each.value)]),
      );
    const [old, my, their] = [attributesOf(base), attributesOf(mine), attributesOf(theirs)];
    const ask = (what: string, myValue: string | null, theirValue: string | null): boolean =>
      this.ask({
        part: `${name}, ${usualName(what)}`,
        mine: usualValue(what, myValue),
        theirs: usualValue(what, theirValue),
      }) !== 'theirs';
    const edits = [...new Set([...old.keys(), ...my.keys()])].flatMap((attribute) => {
      const present = their.get(attribute) ?? null;
      const value = mergeAttribute(
        attribute,
        old.get(attribute) ?? null,
        my.get(attribute) ?? null,
        present,
        ask,
      );
      return value === present ? [] : [[attribute, value && this.deck.codec.writable(value)]];
    });
    const tag = mergeAttribute('kind', tagName(base), tagName(mine), tagName(theirs), ask)!;
    const edited = editStartTag(theirs.source, Object.fromEntries(edits));
    return tag === tagName(theirs) ? edited : edited.replace(/[^\s</>]+/, tag);
  }

  #text(versions: Stretch, name: string, isMarkdown = false): string {
    const stretches = stretchesOf(versions, isMarkdown);
    const sources = stretches.map((stretch, at) => {
      const { base, mine, theirs } = stretch;
      const side = agreedSide(stretch);
      if (side) return side === 'mine' ? respelled(mine, theirs) : sourceOf(theirs);
      const isOneTag = [base, mine, theirs].every(
        ([word, more]) => word?.kind === 'tag' && !more && tagName(word) === tagName(base[0]!),
      );
      if (isOneTag) return this.#startTag(base[0]!, mine[0]!, theirs[0]!, name);

      const excerpt = (own: 'mine' | 'theirs', other: readonly Word[]): Excerpt => {
        const around = (some: Stretch[]): Word[] => some.flatMap((each) => each[agreedSide(each) ?? own]);
        return excerptOf(
          around(stretches.slice(0, at)),
          stretch[own],
          around(stretches.slice(at + 1)),
          other,
        );
      };
      const choice = this.ask({
        part: name,
        mine: excerpt('mine', theirs),
        theirs: excerpt('theirs', mine),
        canKeepBoth: canKeepBoth(stretch, isMarkdown) && Boolean(readable(mine) && readable(theirs)),
      });
      if (choice !== 'both') return choice === 'mine' ? respelled(mine, theirs) : sourceOf(theirs);
      const isSpaced = /\s$|<br>$/.test(keyOf(theirs)) || /^\s|^<br>/.test(keyOf(mine));
      return sourceOf(theirs) + (isSpaced ? '' : ' ') + sourceOf(mine);
    });
    return sources.join('');
  }
}

/**
 * Makes the change from `old` to `wanted`, which are as a text field shows them, in `source`, which is the file's
 * version. `isMarkdown` says whether all three are Markdown.
 */
export function mergeContent(
  deck: Deck,
  source: string,
  [old, wanted]: readonly [string, string],
  isMarkdown: boolean,
  ask: AskClash,
): string {
  const read = (words: Word[]): Content =>
    isMarkdown ? markdownContent(words) : htmlContent(words, deck.splitsMarkdown);
  const [base, mine, theirs] = [
    read(shownWords(deck, old)),
    read(shownWords(deck, wanted)),
    read(sourceWords(deck, source)),
  ];
  if (contentKey(mine) === contentKey(theirs)) return source;
  return new ContentMerge(deck, ask).content(base, mine, theirs, 'text');
}
