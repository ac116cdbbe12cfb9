/** Cuts a sentence into captions of at most two lines. Widths count in Latin letters. */

export const LINE_WIDTH = 42;

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\u3000-\u303f\u30fc\uff01-\uff60\p{Emoji_Presentation}]/u;
const WITHOUT_SPACES =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}\p{Script=Tibetan}]/u;
/** What may not begin a line, and what may not end one. */
const CLOSING = /^[\p{Pe}\p{Pf}\p{Terminal_Punctuation}…%ー々・་–—]/u;
const OPENING = /^[\p{Ps}\p{Pi}¿¡]+ ?$/u;
const PHRASE_END = /[\p{Terminal_Punctuation}…–—)）][\p{Pe}\p{Pf}"']*\s*$/u;
/** Japanese has no spaces, but a word in hiragana after another script is mostly that word's ending or particle. */
const ENDING = /^\p{Script=Hiragana}/u;

/** Words that begin a clause with no comma before them, in some widely used languages. */
const CONJUNCTION =
  /^(and|but|or|because|that|which|who|when|where|while|if|so|und|oder|et|mais|ou|que|qui|y|pero|porque|che|en|och|и|или) $/i;

/** What a cut costs, against 1 for a caption or two lines that are as uneven as can be. */
const COST = { caption: 1, captionWithinPhrase: 1.2, lineWithinPhrase: 0.35, beforeEnding: 0.5 };

/** Text that stays on one line, with the space after it. */
interface Word {
  text: string;
  width: number;
}

export interface CaptionText {
  readonly lines: readonly string[];
  readonly endsPhrase: boolean;
}

export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += WIDE.test(character) ? 2 : /[\p{Mn}\p{Cf}]/u.test(character) ? 0 : 1;
  return width;
}

function segments(text: string, granularity: 'word' | 'grapheme', lang?: string): string[] {
  return Array.from(new Intl.Segmenter(lang, { granularity }).segment(text), ({ segment }) => segment);
}

/** Divides what is wider than a line, such as an address, between its letters. */
function fitted(text: string): string[] {
  if (widthOf(text.trimEnd()) <= LINE_WIDTH) return [text];
  const pieces = [''];
  for (const letter of segments(text, 'grapheme')) {
    if (letter !== ' ' && widthOf(pieces.at(-1) + letter) > LINE_WIDTH) pieces.push('');
    pieces[pieces.length - 1] += letter;
  }
  return pieces.filter(Boolean);
}

function wordsOf(sentence: string, lang?: string): Word[] {
  const pieces = sentence
    .split(/(?<= )|(?<=[—])(?! )/)
    .flatMap((piece) => (WITHOUT_SPACES.test(piece) ? segments(piece, 'word', lang) : [piece]));
  const words: string[] = [];
  pieces.forEach((piece, index) => {
    const isAttached = piece === ' ' || CLOSING.test(piece) || OPENING.test(pieces[index - 1] ?? '');
    if (isAttached && index > 0) words[words.length - 1] += piece;
    else words.push(piece);
  });
  return words.flatMap(fitted).map((text) => ({ text, width: widthOf(text) }));
}

/** As few captions as will do, cut between phrases where possible and of about even length. */
export function cutSentence(sentence: string, lang?: string): CaptionText[] {
  const words = wordsOf(sentence.trim(), lang);
  const edges = [0];
  for (const { width } of words) edges.push(edges.at(-1)! + width);
  const width = (from: number, to: number): number =>
    edges[to]! - edges[from]! - Number(words[to - 1]!.text.endsWith(' '));
  const endsPhrase = words.map(({ text }, index) => index === words.length - 1 || PHRASE_END.test(text));
  const isEnding = words.map(({ text }) => ENDING.test(text));
  const beginsClause = words.map(({ text }) => CONJUNCTION.test(text));
  const cutCost = (at: number, withinPhrase: number): number => {
    if (endsPhrase[at - 1]) return 0;
    return beginsClause[at] ? withinPhrase / 3 : withinPhrase + (isEnding[at] ? COST.beforeEnding : 0);
  };

  /** Where the second line of these words begins, which is `to` if there is none. */
  const lineBreak = (from: number, to: number): { at: number; cost: number } => {
    if (to === from + 1 || width(from, to) <= LINE_WIDTH) return { at: to, cost: 0 };
    let best = { at: to, cost: Infinity };
    for (let at = from + 1; at < to && width(from, at) <= LINE_WIDTH; at++) {
      if (width(at, to) > LINE_WIDTH) continue;
      const unevenness = ((width(from, at) - width(at, to)) / LINE_WIDTH) ** 2;
      const cost = unevenness + cutCost(at, COST.lineWithinPhrase);
      if (cost < best.cost) best = { at, cost };
    }
    return best;
  };

  // The cheapest way to show the words before each place, by the last caption that it takes.
  const ways = [{ from: 0, at: 0, cost: 0 }];
  for (let to = 1; to <= words.length; to++) {
    let best = { from: to - 1, at: to, cost: Infinity };
    for (let from = to - 1; from >= 0 && (from === to - 1 || width(from, to) <= 2 * LINE_WIDTH + 1); from--) {
      const { at, cost: lineCost } = lineBreak(from, to);
      const emptiness = (1 - width(from, to) / (2 * LINE_WIDTH)) ** 2;
      const cost =
        ways[from]!.cost + COST.caption + emptiness + lineCost + cutCost(to, COST.captionWithinPhrase);
      if (cost < best.cost) best = { from, at, cost };
    }
    ways.push(best);
  }

  const captions: CaptionText[] = [];
  for (let to = words.length; to > 0; to = ways[to]!.from) {
    const { from, at } = ways[to]!;
    const lines = [words.slice(from, at), words.slice(at, to)].map((line) =>
      line
        .map(({ text }) => text)
        .join('')
        .trim(),
    );
    captions.push({ lines: lines.filter(Boolean), endsPhrase: endsPhrase[to - 1]! });
  }
  return captions.reverse().filter(({ lines }) => lines.length > 0);
}
