import type { Attributes } from '../../deck/source/attributes';
import type { Tag } from '../../deck/source/markup';
import {
  type AttributeTable,
  ON_ROOT,
  ON_STEPS,
  overriderOf,
  valueFault,
  whyUnsupported,
} from '../../deck/fields/support';
import { writtenAttributes } from '../../deck/source/start-tag';
import { type Finding, listedRules, OPT_OUT, RULES, type Subject } from '../findings/finding';
import type { Check } from '../findings/rule';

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

function faultsOf(
  { deck }: Subject,
  tag: Tag,
  attributes: Attributes,
  known: AttributeTable,
  code: string,
): string[] {
  const { markup } = deck;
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
    const reason = whyUnsupported(deck, name, known);
    if (reason) return isReadBy(code, name) ? [] : `${written} ${reason}`;
    const advice = valueFault(value, entry, deck);
    if (advice) return `${written} is ignored. ${advice}`;
    const overrider = overriderOf(name, attributes, deck);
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
function findIgnoredAttributes(subject: Subject, code: string): Finding[] {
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

export const check: Check = (subject, { code }) => findIgnoredAttributes(subject, code);
