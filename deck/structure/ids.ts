import { type Deck, setAttributes, type Step, stepTitle, withSteps } from '../model/deck';
import type { Markup } from '../source/markup';

const IMPLICIT_ID = /^step-\d+$/;
const SLUG_LENGTH = 32;

/** Every id in the page: those of the steps, written or not, and those of all other elements. */
export function takenIds(deck: Deck): Set<string> {
  const written = deck.markup.tags.flatMap(({ attributes: { id } }) => (id ? [deck.codec.readable(id)] : []));
  return new Set([...written, ...deck.steps.map(({ id }) => id)]);
}

/** `wanted`, or `wanted-2` and so on, whichever is free. It is added to `taken`. `joint` stands before the number. */
export function claimId(wanted: string, taken: Set<string>, joint: '-' | '_' = '-'): string {
  // impress.js hands out `step-N` by position, so another step could come to have it.
  const first = wanted.replace(/^step(?=-\d+$|$)/, 'slide');
  const stem = first.replace(new RegExp(`${joint}\\d+$`), '');
  let id = first;
  for (let count = 2; taken.has(id); count++) id = `${stem}${joint}${count}`;
  taken.add(id);
  return id;
}

function slugOf(title: string): string {
  const words =
    title
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const slug = words.join('-').slice(0, SLUG_LENGTH).replace(/-$/, '');
  return /^[a-z]/.test(slug) ? slug : 'slide';
}

/** The `step-N` ids that links, attributes, styles and scripts name, in the file or in `outside`. */
function namedImplicitIds(markup: Markup, outside: string): Set<string> {
  const names = new Set<string>();
  const search = (text = ''): void => {
    for (const [, name] of text.matchAll(/(?:^|[^\w-]|impress-on-)(step-\d+)(?![\w-])/g)) names.add(name!);
  };
  search(outside);
  for (const { name, attributes, openEnd, closeStart } of markup.tags) {
    if (name === 'style' || name === 'script') search(markup.text.slice(openEnd, closeStart));
    for (const key in attributes) if (key !== 'id' && key !== 'class') search(attributes[key]);
  }
  // Markdown links, which are no tags yet.
  for (const [link] of markup.text.matchAll(/\]\(#\/?step-\d+\)/g)) search(link);
  return names;
}

/**
 * Gives each step without a written id its id after a change of order. It keeps a `step-N` that something names,
 * and gets a name of its own where its new `step-N` means another step. Either is an edit to its `id`, which
 * falls away again when the step returns. `outside` is the text of the page's other styles and scripts.
 */
export function settleIds(deck: Deck, outside = ''): Deck {
  const named = namedImplicitIds(deck.markup, outside);
  const isUnnamed = (step: Step): boolean => step.tag !== null && !step.sharesTag && !step.tag.attributes.id;
  const taken = takenIds(deck);
  const written = new Set(deck.markup.tags.map(({ attributes }) => attributes.id));
  const isLinked = (id: string): boolean =>
    deck.markup.text.includes(`#${id}`) ||
    deck.markup.text.includes(`#/${id}`) ||
    deck.steps.some(({ edits }) => Object.keys(edits).some((name) => name !== 'id' && edits[name] === id));

  const ids = new Map<Step, string>();
  const edits = new Map<number, { id: string | null }>();
  deck.steps.forEach((step, index) => {
    const implicit = `step-${index + 1}`;
    if (!isUnnamed(step)) {
      const isImplicit = step.tag ? !step.attributes.id : IMPLICIT_ID.test(step.id);
      ids.set(step, isImplicit ? implicit : step.id);
      return;
    }
    const hasOwnName = step.id !== '' && !IMPLICIT_ID.test(step.id);
    const isSpokenFor = step.id !== implicit && (named.has(implicit) || written.has(implicit));
    let id = implicit;
    if (named.has(step.id) || (hasOwnName && (isSpokenFor || isLinked(step.id)))) id = step.id;
    else if (isSpokenFor) id = claimId(slugOf(stepTitle(deck, step)), taken);
    ids.set(step, id);
    edits.set(step.key, { id: id === implicit ? (step.tag!.attributes.id ?? null) : id });
  });
  const renamed = withSteps(deck, (step) =>
    ids.get(step) === step.id ? step : { ...step, id: ids.get(step)! },
  );
  return setAttributes(renamed, edits);
}
