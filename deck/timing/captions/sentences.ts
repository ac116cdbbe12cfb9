/** Full stops after which a sentence goes on, although a capital follows. */
const ABBREVIATION =
  /(^|[\s(.])(\p{Lu}|Mr|Mrs|Ms|Dr|Prof|St|Jr|Sr|Sra|Fig|vs|cf|e\.g|i\.e|Mme|Hr|Nr|bzw|ca|vgl|z|z\. ?B)\.\s*$/u;
export const HAS_WORDS = /[\p{L}\p{N}]/u;

/** A language tag in its usual spelling, or `undefined` for text that is none. */
export function languageTag(text: string | undefined): string | undefined {
  try {
    return Intl.getCanonicalLocales(text?.trim().replaceAll('_', '-') ?? '')[0];
  } catch {
    return undefined;
  }
}

/** The sentences of one paragraph, in any script. Punctuation that stands alone goes with its neighbour. */
export function sentencesOf(paragraph: string, lang?: string): string[] {
  const sentences: string[] = [];
  for (const { segment } of new Intl.Segmenter(lang, { granularity: 'sentence' }).segment(paragraph)) {
    const last = sentences.at(-1);
    const goesOn =
      last !== undefined &&
      (!HAS_WORDS.test(segment) || !/\p{L}/u.test(last) || ABBREVIATION.test(last.slice(-12)));
    if (goesOn) sentences[sentences.length - 1] += segment;
    else sentences.push(segment);
  }
  return sentences.map((sentence) => sentence.trim()).filter(Boolean);
}
