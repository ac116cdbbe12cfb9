import type { Changes } from './change-types';
import type { Mark } from './marks';

/**
 * Raised whenever `Draft` or `Changes` takes a shape that an earlier release would misread. Format 2 is format 3
 * without `unapplied`, and format 1 also lacks `split` and `root`.
 */
export const DRAFT_FORMAT = 3;

/** Digests of what a draft was made on. Each is there only where it could be known. */
export interface DraftBase {
  /** Of the file's text. */
  readonly source?: string;
  /** Of the page, for when the file cannot be read, as on `file://`. */
  readonly page?: string;
}

/** A text that was typed for a step, and that the deck could not take. */
export interface DraftText {
  /** From the HTML panel, from the Notes box, or from the slide itself. */
  readonly kind: 'html' | 'notes' | 'words';
  /** The step's index in `marks`, or -1 if it was deleted from the file. */
  readonly step: number;
  readonly text: string;
  /** What it was typed over, by which to merge it with changes that were made since. */
  readonly base: string;
  /** Why it could not be applied. */
  readonly reason: string;
}

/** Unsaved edits, as they are kept in the browser. A plain JSON value. */
export interface Draft {
  readonly format: 1 | 2 | typeof DRAFT_FORMAT;
  readonly keptAtMs: number;
  readonly base: DraftBase;
  readonly changes: Changes;
  /** `marks` has one for each step as the changes leave them, since a text may be for a new step. */
  readonly unapplied?: { readonly marks: readonly Mark[]; readonly texts: readonly DraftText[] };
}

/** The oldest format that holds these changes, so that an earlier release can still read what it could have written. */
export function formatFor({ split, root }: Changes, unapplied?: Draft['unapplied']): Draft['format'] {
  return unapplied ? 3 : (split ?? root) ? 2 : 1;
}

/** Whether a stored value is a draft in a format that this release reads. */
export function isReadableDraft(value: unknown): value is Draft {
  const { format, base, changes } = (value ?? {}) as Partial<Draft>;
  const lists = [changes?.marks, changes?.steps, changes?.added, changes?.removed, changes?.renamed];
  return [1, 2, DRAFT_FORMAT].includes(format!) && Boolean(base) && lists.every(Array.isArray);
}

/** Whether the file has changed since the draft was made, or `undefined` where that cannot be told. */
export function hasBaseChanged(then: DraftBase, now: DraftBase): boolean | undefined {
  if (then.source && now.source) return then.source !== now.source;
  return then.page && now.page ? then.page !== now.page : undefined;
}
