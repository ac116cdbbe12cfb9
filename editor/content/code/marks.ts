import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { Fault } from '../../../deck/elements/faults';
import type { Span } from '../../../deck/structure/blocks';

/** Decorations that are set from outside, and move along with typing. */
export class Marks {
  readonly set = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { changes, effects }) =>
      effects.findLast((effect) => effect.is(this.set))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
}

export const elementMarks = (spans: readonly Span[]): DecorationSet =>
  Decoration.set(
    spans.map(({ start, end }) => Decoration.mark({ class: 'cm-element' }).range(start, end)),
    true,
  );

/** Underlines each fault, and has a style say under its line what is wrong. A widget there would swallow line breaks. */
export function faultMarks(
  doc: Text,
  faults: readonly Fault[],
  severity: 'error' | 'warning',
): DecorationSet {
  const messageAt = (offset: number): string =>
    faults.find(({ start }) => start >= doc.lineAt(offset).from)!.message;
  const ranges = faults.flatMap(({ start, end }) => [
    Decoration.mark({ class: `cm-fault cm-${severity}` }).range(start, end),
    Decoration.line({
      class: `cm-message cm-${severity}`,
      attributes: { 'data-message': messageAt(start) },
    }).range(doc.lineAt(start).from),
  ]);
  return Decoration.set(ranges, true);
}
