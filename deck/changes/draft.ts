import type { Changes } from './change-types';

/**
 * Raised whenever `Draft` or `Changes` takes a shape that an earlier release would misread. Format 1 is format 2
 * without `split` and `root`.
 */
export const DRAFT_FORMAT = 2;

/** Digests of what a draft was made on. Each is there only where it could be known. */
export interface DraftBase {
  /** Of the file's text. */
  readonly source?: string;
  /** Of the page, for when the file cannot be read, as on `file://`. */
  readonly page?: string;
}

/** Unsaved edits, as they are kept in the browser. A plain JSON value. */
export interface Draft {
  readonly format: 1 | typeof DRAFT_FORMAT;
  readonly keptAtMs: number;
  readonly base: DraftBase;
  readonly changes: Changes;
}

/** The oldest format that holds these changes, so that an earlier release can still read what it could have written. */
export function formatFor({ split, root }: Changes): Draft['format'] {
  return (split ?? root) ? DRAFT_FORMAT : 1;
}

/** Whether a stored value is a draft in a format that this release reads. */
export function isReadableDraft(value: unknown): value is Draft {
  const { format, base, changes } = (value ?? {}) as Partial<Draft>;
  const lists = [changes?.marks, changes?.steps, changes?.added, changes?.removed, changes?.renamed];
  return (format === 1 || format === DRAFT_FORMAT) && Boolean(base) && lists.every(Array.isArray);
}

/** Whether the file has changed since the draft was made, or `undefined` where that cannot be told. */
export function hasBaseChanged(then: DraftBase, now: DraftBase): boolean | undefined {
  if (then.source && now.source) return then.source !== now.source;
  return then.page && now.page ? then.page !== now.page : undefined;
}
