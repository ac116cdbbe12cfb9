import type { AttributeEdits } from '../source/attributes';
import type { TimingEdits } from './retime';

/** `TimingEdits` as JSON. */
export type ListedEdits = [
  stepIndex: number,
  edits: { step: AttributeEdits; substeps: [index: number, edits: AttributeEdits][] },
][];

/** A line of the answer with which `impresario edit` reports on speaking the notes. */
export type NarrateMessage =
  | { kind: 'progress'; done: number; message: string }
  | { kind: 'warning' | 'failed'; text: string }
  | { kind: 'finished'; summary: string; edits: ListedEdits };

export function listEdits(edits: TimingEdits): ListedEdits {
  return [...edits].map(([index, { step, substeps = [] }]) => [index, { step, substeps: [...substeps] }]);
}

export function timingEditsOf(listed: ListedEdits): TimingEdits {
  return new Map(listed.map(([index, { step, substeps }]) => [index, { step, substeps: new Map(substeps) }]));
}
