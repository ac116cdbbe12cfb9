/** Some text, in which `changed` is what differs from the other side's. */
export interface Excerpt {
  readonly before: string;
  readonly changed: string;
  readonly after: string;
}

export type Choice = 'mine' | 'theirs' | 'both';

/** Something in a slide that both sides changed. */
export interface Clash {
  /** Such as `heading` or `picture, width`. */
  readonly part: string;
  readonly mine: Excerpt | string;
  readonly theirs: Excerpt | string;
  readonly canKeepBoth?: boolean;
}

/** Is asked about the same clashes in the same order, whatever it answers. */
export type AskClash = (clash: Clash) => Choice;
