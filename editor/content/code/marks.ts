import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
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

/** Shown after its line by a style, so that it is no part of the field's text. */
class Message extends WidgetType {
  constructor(
    private readonly text: string,
    private readonly severity: string,
  ) {
    super();
  }

  override eq(other: Message): boolean {
    return other.text === this.text && other.severity === this.severity;
  }

  toDOM(): HTMLElement {
    const element = document.createElement('div');
    element.className = `cm-message cm-${this.severity}`;
    element.dataset.message = this.text;
    return element;
  }
}

export const elementMarks = (spans: readonly Span[]): DecorationSet =>
  Decoration.set(
    spans.map(({ start, end }) => Decoration.mark({ class: 'cm-element' }).range(start, end)),
    true,
  );

/** Underlines each fault, and says under its line what is wrong. */
export function faultMarks(
  doc: Text,
  faults: readonly Fault[],
  severity: 'error' | 'warning',
): DecorationSet {
  const ranges = faults.flatMap(({ start, end, message }) => [
    Decoration.mark({ class: `cm-fault cm-${severity}` }).range(start, end),
    Decoration.widget({ widget: new Message(message, severity), block: true, side: 1 }).range(
      doc.lineAt(start).to,
    ),
  ]);
  return Decoration.set(ranges, true);
}
