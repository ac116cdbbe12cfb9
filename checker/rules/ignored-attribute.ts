import type { Attributes } from '../../deck/source/attributes';
import type { Tag } from '../../deck/source/markup';
import type { Release } from '../../deck/placement/release';
import { writtenAttributes } from '../../deck/source/start-tag';
import { type Finding, listedRules, OPT_OUT, RULES, type Subject } from '../findings/finding';

/** What impress.js reads from an attribute, and from which release on. */
interface Known {
  readonly value?: RegExp | 'number' | 'length';
  readonly needs?: readonly [feature: keyof Release, release: string];
}
type Table = ReadonlyMap<string, Known>;

const PLUGINS = ['plugins', '1.0'] as const;
const FRAMES = ['relativeFrames', '2.0'] as const;
const WITH_UNIT = /^[+-]*[\d.]+[wh]$/;

const table = (...rows: [names: string, known: Known][]): Table =>
  new Map(rows.flatMap(([names, known]) => names.split(' ').map((name) => [`data-${name}`, known])));

const ON_STEPS = table(
  ['x y z', { value: 'length' }],
  ['rotate rotate-x rotate-y rotate-z scale duration', { value: 'number' }],
  ['scale-x scale-y scale-z', { value: 'number', needs: ['scalesByAxis', '0.1 alone'] }],
  ['rel-x rel-y rel-z', { value: 'length', needs: PLUGINS }],
  ['transition-duration autoplay', { value: 'number', needs: PLUGINS }],
  ['rotate-order', { value: /^(?!.*(.).*\1)[xyz]*$/, needs: PLUGINS }],
  ['goto goto-next goto-prev goto-key-list goto-next-list', { needs: PLUGINS }],
  ['rel-to', { needs: ['relTo', '1.1'] }],
  ['rel-rotate-x rel-rotate-y rel-rotate-z', { value: 'number', needs: FRAMES }],
  ['rel-position', { value: /^(relative|absolute|)$/, needs: FRAMES }],
  ['rel-reset', { needs: FRAMES }],
);
const ON_ROOT = table(
  [
    'width height min-scale max-scale perspective transition-duration',
    { value: 'number', needs: ['configurable', '0.4'] },
  ],
  ['autoplay', { value: 'number', needs: PLUGINS }],
  ['duration', { value: 'number' }],
);

/** What is left of a name without the slips that people make in it. */
const gist = (name: string): string =>
  name
    .replace(/^dat[ae]|[-_]/g, '')
    .replace(/^rotation/, 'rotate')
    .replace(/^relrotate$/, 'relrotatez');

/** Whether a script of the deck's own reads an attribute. `code` is all of the deck's scripts. */
function isReadBy(code: string, name: string): boolean {
  const key = name.replace(/^data-/, '').replace(/[^\w-]/g, '.');
  const camel = key.replace(/-(\w)/g, (_dash, letter: string) => letter.toUpperCase());
  return new RegExp(
    `\\bdata(set)?(\\.|[([]\\s*["'])(${camel}|${key})(?![\\w-])|["'[]${name.replace(/[^\w-]/g, '.')}["'\\]]`,
  ).test(code);
}

function valueFault(
  name: string,
  value: string,
  { value: kind }: Known,
  release: Release,
): string | undefined {
  if (kind instanceof RegExp) {
    if (kind.test(value)) return undefined;
    return `Write ${name === 'data-rel-position' ? '"relative" or "absolute"' : 'each of x, y and z once'}.`;
  }
  if (!kind || Number.isFinite(Number(value))) return undefined;
  if (kind === 'length' && WITH_UNIT.test(value)) {
    const takesUnits = name.startsWith('data-rel') || release.unitsInCoordinates;
    return takesUnits ? undefined : `Before impress.js 2.0 it takes no w or h: write pixels.`;
  }
  const [, digits, unit] = /^\s*(-?\d*\.?\d+)\s*(px|deg|ms|s)\s*$/.exec(value) ?? [];
  const isInSeconds = name === 'data-autoplay';
  const factor = unit === 's' && !isInSeconds ? 1000 : unit === 'ms' && isInSeconds ? 0.001 : 1;
  return `Write a plain number${digits ? `: "${Number((Number(digits) * factor).toPrecision(12))}"` : ''}.`;
}

/** The attribute that takes away another's effect. */
function overriderOf(name: string, attributes: Attributes, release: Release): string | undefined {
  const [, kind, axis = 'z'] = /^data-(rel|rotate)(?:-([xyz]))?$/.exec(name) ?? [];
  if (!kind || Number(attributes[name]) === 0) return undefined;
  if (kind === 'rel') return `data-${axis}` in attributes ? `data-${axis}` : undefined;
  const turn = attributes['data-rotate-z'];
  if (name === 'data-rotate' && turn && Number(turn) !== Number(attributes[name])) return 'data-rotate-z';
  const order = (release.plugins && attributes['data-rotate-order']) || '';
  return /[xyz]/.test(order) && !order.includes(axis) ? 'data-rotate-order' : undefined;
}

function faultsOf({ deck }: Subject, tag: Tag, attributes: Attributes, known: Table, code: string): string[] {
  const { release, markup } = deck;
  const faults = Object.entries(attributes).flatMap(([name, value = '']) => {
    const written = `${name}="${value}"`;
    if (name === OPT_OUT) {
      const unknown = listedRules(value).find((rule) => ![...RULES, 'all'].includes(rule));
      return unknown ? `${name} lists "${unknown}", which is no rule. Use ${RULES.join(', ')} or all.` : [];
    }
    const entry = known.get(name);
    if (!entry) {
      const meant = /^dat/.test(name) && [...known.keys()].find((other) => gist(other) === gist(name));
      return meant && !isReadBy(code, name) ? `impress.js has no ${name}. Write ${meant}.` : [];
    }
    if (entry.needs && !release[entry.needs[0]]) {
      if (isReadBy(code, name)) return [];
      return `${written} is unknown to this deck's impress.js (like ${release.name}). It works in ${entry.needs[1]}: remove it, or change release.`;
    }
    const advice = valueFault(name, value, entry, release);
    if (advice) return `${written} is ignored. ${advice}`;
    const overrider = overriderOf(name, attributes, release);
    return overrider
      ? `${written} has no effect beside ${overrider}="${attributes[overrider]}". Remove one of them.`
      : [];
  });

  const firstValues = new Map<string, string>();
  for (const { name, value } of writtenAttributes(markup.text.slice(tag.start, tag.openEnd))) {
    const first = firstValues.get(name.toLowerCase());
    if (first === undefined) firstValues.set(name.toLowerCase(), value);
    else if (first !== value && known.has(name.toLowerCase())) {
      faults.push(`${name} is written twice, and "${value}" is ignored. Remove one of them.`);
    }
  }
  return faults;
}

/** Attributes of the root and the steps that have no effect. `code` is all of the deck's scripts. */
export function findIgnoredAttributes(subject: Subject, code: string): Finding[] {
  const { root } = subject.deck.markup;
  const rule = 'ignored-attribute';
  const onRoot = root ? faultsOf(subject, root, root.attributes, ON_ROOT, code) : [];
  const findings = onRoot.map((message): Finding => ({ rule, line: root!.line, message }));
  const judged = new Set<Tag>();
  for (const slide of subject.slides) {
    const { tag, attributes, sourcePose } = slide.step;
    // Where a script has placed a step, it may have read the attributes in its own way.
    if (!tag || sourcePose || judged.has(tag)) continue;
    judged.add(tag);
    for (const message of faultsOf(subject, tag, attributes, ON_STEPS, code))
      findings.push({ rule, slide, message });
  }
  return findings;
}
