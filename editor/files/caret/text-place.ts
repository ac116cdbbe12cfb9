/** A place in a text, in terms by which to find it again after the other side has changed the text elsewhere. */
export interface TextPlace {
  readonly offset: number;
  /** The characters just before it. */
  readonly context: string;
}

const CONTEXT_LENGTH = 24;
/** Fewer characters than this could match anywhere. */
const LEAST_MATCH = 6;

export const placeIn = (text: string, offset: number): TextPlace => ({
  offset,
  context: text.slice(Math.max(offset - CONTEXT_LENGTH, 0), offset),
});

/** The offset after the longest end of the context that the text still has, nearest to where it was. */
export function findPlace(text: string, { offset, context }: TextPlace): number | undefined {
  for (let length = context.length; length >= Math.min(LEAST_MATCH, context.length); length--) {
    const [sought, from] = [context.slice(context.length - length), offset - length];
    const found = [text.lastIndexOf(sought, from), text.indexOf(sought, from)].filter((at) => at >= 0);
    found.sort((one, other) => Math.abs(one - from) - Math.abs(other - from));
    if (found.length > 0) return found[0]! + length;
  }
  return undefined;
}
