import type { Choice, Excerpt } from '../merge/clash';
import type { Pose } from '../placement/pose';
import type { Mark } from './marks';

/** A value before and after. `null` is an attribute that is not there. */
export type Change<Value> = readonly [old: Value, wanted: Value];
export type AttributeChanges = Readonly<Record<string, Change<string | null>>>;

/** What changed on one step. */
export interface StepChanges {
  /** Its index in `Changes.marks`. */
  readonly step: number;
  readonly pose?: { readonly [Field in keyof Pose]?: Change<Pose[Field]> };
  readonly attributes?: AttributeChanges;
  /** By the substep's index. */
  readonly substeps?: Readonly<Record<number, AttributeChanges>>;
  readonly content?: Change<string>;
  /** For a step with no id in its tag: one that it was given to keep links or styles right. */
  readonly givenId?: Change<string>;
  /** The step as it is wanted, with which to bring it back if the other side deleted it. Left out if large and its content is unchanged. */
  readonly whole?: WholeStep;
}

export interface WholeStep {
  readonly html: string;
  /** More than one for a Markdown block that splits. */
  readonly poses: readonly Pose[];
}

/** The changes to which steps there are, what they are called and how they follow each other. */
export interface StructureChanges {
  /** One for each step of the base, in its order. */
  readonly marks: readonly Mark[];
  readonly renamed: readonly { readonly step: number; readonly id: Change<string> }[];
  /** `state` is a digest of all that the step had, by which to tell that the other side changed it. */
  readonly removed: readonly { readonly step: number; readonly state: string }[];
  /** `after` is an index in `marks`, or -1 for the start. */
  readonly added: readonly (WholeStep & { readonly after: number })[];
  /** The steps that stay, by their index in `marks`; `null` where their order is unchanged. */
  readonly order: readonly number[] | null;
}

/** What was done to a deck, as a plain JSON value that holds no offsets and no keys. */
export interface Changes extends StructureChanges {
  readonly steps: readonly StepChanges[];
  /** The Markdown blocks that were split into steps, each by the index of its first mark. */
  readonly split?: readonly number[];
  readonly root?: AttributeChanges;
}

/** Something that both sides changed, or that the new source does not allow. */
export interface Conflict {
  /** Stays the same for the same changes and source; `Choices` go by it. */
  readonly id: string;
  /** What it is about, such as `Slide 2, "The idea": heading`. */
  readonly subject: string;
  /** What each side wants, as plain text. */
  readonly mine: string;
  readonly theirs: string;
  /** The same with the difference marked, for a side that is text on a slide. */
  readonly excerpts?: { readonly mine?: Excerpt; readonly theirs?: Excerpt };
  /** Set where each side only added something at the same place. */
  readonly canKeepBoth?: boolean;
  /** False where the change cannot be made to this source, whatever is chosen. */
  readonly canChoose: boolean;
}

/** Which side wins each conflict, by its id. Unless told otherwise, both are kept where they can be, or else `mine`. */
export type Choices = Readonly<Record<string, Choice>>;
