import { InputError } from '../input-error';
import type { Deck } from '../model/deck';
import type { Pose } from '../placement/pose';
import type { AttributeEdits } from '../source/attributes';
import { type Field, fieldNamed, isSupported, SETTABLE_FIELDS } from './fields';
import { parseAttribute, parseNumber } from './values';

/** Throws unless the deck's impress.js knows the field, and unless a jump leads to one of its steps. */
export function checkAttribute(deck: Deck, field: Field, value: string | null): void {
  if (value === null) return;
  if (!isSupported(field, deck.release))
    throw new InputError(`${field.name} needs impress.js ${field.needs![1]} or later`);
  const isStep = deck.steps.some(({ id }, index) => id === value || String(index) === value);
  if (field.kind === 'step' && !isStep) throw new InputError(`${field.name}: no step has the id "${value}"`);
}

/** Reads the keys and values of `impresario set`. A key that starts with `data-` takes what that attribute takes. */
export function readAssignments(
  deck: Deck,
  assignments: Readonly<Record<string, string | number>>,
  onRemark: (remark: string) => void,
): { change: Partial<Pose>; edits: AttributeEdits } {
  const change: Record<string, number | string> = {};
  const edits: Record<string, string | null> = {};
  for (const [key, given] of Object.entries(assignments)) {
    const text = String(given);
    const { field, isAttribute } = fieldNamed(key) ?? {};
    if (!field)
      throw new InputError(`unknown key "${key}": use ${SETTABLE_FIELDS.map(({ name }) => name).join(', ')}`);
    if (field.places) {
      change[field.name] = field.kind === 'choice' ? text.toLowerCase() : parseNumber(field, text);
      continue;
    }
    const unit = isAttribute && field.kind === 'ms' ? { unitMs: 1 } : { largeWholeIsMs: field.kind === 'ms' };
    checkAttribute(
      deck,
      field,
      (edits[field.attribute] = parseAttribute(field, text, { ...unit, onRemark })),
    );
  }
  return { change, edits };
}
