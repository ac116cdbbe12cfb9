/** Merges the attributes that are lists, so that one side's class or style does not cost the other's. */
import { STEP_FIELDS, ROOT_FIELDS } from '../fields/fields';
import { declarationsOf, editDeclarations, styleChange } from '../styles/declarations';

type Value = string | null;

/** Asks whether my value wins over theirs. `what` is the attribute, or one property of a style. */
export type AskValue = (what: string, mine: Value, theirs: Value) => boolean;

const PLAIN_NAMES: Record<string, string> = {
  href: 'link address',
  src: 'file',
  alt: 'description',
  'data-narration': 'Narration',
  'data-autoplay': 'Autoplay (s)',
};

/** What the inspector calls an attribute or a field of a pose, or else its own name. */
export function usualName(what: string, isOfRoot = false): string {
  const fields = isOfRoot ? ROOT_FIELDS : STEP_FIELDS;
  const field = fields.find(({ name, attribute, places }) => attribute === what || (places && name === what));
  return (field?.label ?? PLAIN_NAMES[what] ?? what).replace(/ \(m?s\)$/, '');
}

/** A value as a person would say it. */
export function usualValue(what: string, value: Value | number): string {
  if (value === null) return 'none';
  if (typeof value === 'number') return String(Number(value.toFixed(3)));
  const kind = STEP_FIELDS.find(({ attribute }) => attribute === what)?.kind;
  if (!/^[\d.]+$/.test(value)) return value || 'empty';
  return kind === 'ms' ? `${Number(value) / 1000} s` : kind === 'seconds' ? `${value} s` : value;
}

function mergeClasses(old: Value, wanted: Value, present: Value): Value {
  const [was, mine, theirs] = [old, wanted, present].map((value): string[] => value?.match(/\S+/g) ?? []);
  const kept = theirs!.filter((name) => mine!.includes(name) || !was!.includes(name));
  const merged = [...new Set([...kept, ...mine!.filter((name) => !was!.includes(name))])].join(' ');
  return merged === theirs!.join(' ') ? present : merged || null;
}

function mergeStyles(old: Value, wanted: Value, present: Value, ask: AskValue): Value {
  const theirs = styleChange(old ?? '', present ?? '');
  const taken = Object.entries(styleChange(old ?? '', wanted ?? '')).filter(
    ([property, value]) =>
      !(property in theirs) || (theirs[property] !== value && ask(property, value, theirs[property]!)),
  );
  if (taken.length === 0) return present;
  const merged = editDeclarations(present ?? '', Object.fromEntries(taken));
  return declarationsOf(merged).length > 0 ? merged : null;
}

/** The value that an attribute gets, which I changed from `old` to `wanted` and which the file has as `present`. */
export function mergeAttribute(
  name: string,
  old: Value,
  wanted: Value,
  present: Value,
  ask: AskValue,
): Value {
  if (wanted === old || wanted === present) return present;
  if (present === old) return wanted;
  if (name === 'class') return mergeClasses(old, wanted, present);
  if (name === 'style') return mergeStyles(old, wanted, present, ask);
  return ask(name, wanted, present) ? wanted : present;
}
