import type { Field } from '../../deck/fields/fields';
import { parseNumber, typedText, typedUnitMs } from '../../deck/fields/values';
import type { Deck } from '../../deck/model/deck';
import { clamp, tidy } from '../../deck/numbers';
import type { TextField } from '../ui/text-fields';

export interface NumberField extends Pick<TextField, 'label' | 'keys' | 'whyFixed'> {
  readonly field: Field;
  readonly values: readonly (number | undefined)[];
  /** What an empty field stands for, where that is known beforehand. */
  readonly fallback?: { readonly value: number; readonly text?: string };
  /** What the up and down keys add. */
  readonly step?: number;
  /** The deck with a value, which is `undefined` for an emptied field. */
  applyTo(deck: Deck, value: number | undefined): Deck;
  commit?(value: number | undefined): void;
}

function usualStep(field: Field): number {
  if (field.kind === 'ms') return typedUnitMs(field) === 1 ? 100 : 500;
  return field.kind === 'factor' ? 0.1 : 1;
}

/** A field whose text is read by the parser of a deck's field, and kept within its range. */
export function numberField(number: NumberField): TextField {
  const { field, values, fallback, step = usualStep(field), applyTo, commit } = number;
  const [least, most] = field.range!;
  const read = (text: string, onRemark?: (remark: string) => void): number | undefined => {
    if (!text) return undefined;
    const typed = parseNumber(field, text, { onRemark });
    const value = clamp(tidy(typed), least, most);
    if (typed < least || typed > most) {
      const limit = `${typed < least ? 'less' : 'more'} than ${typedText(field, value)}`;
      onRemark?.(`${field.label} cannot be ${limit}, so it was set to that in place of ${text}.`);
    }
    return value;
  };
  return {
    ...number,
    name: field.name,
    texts: values.map((value) => (value === undefined ? '' : typedText(field, value))),
    placeholder: fallback && (fallback.text ?? typedText(field, fallback.value)),
    applyTo: (deck, text, remark) => applyTo(deck, read(text, remark)),
    commit: commit && ((text) => commit(read(text))),
    stepped(text, by) {
      const value = (read(text) ?? fallback?.value ?? 0) + by * step;
      // With its unit, a time is read as it is meant and draws no remark.
      const unit = field.kind === 'ms' ? 'ms' : field.kind === 'seconds' ? 's' : '';
      return (value < least && field.kind !== 'factor' ? least : tidy(value)) + unit;
    },
  };
}
