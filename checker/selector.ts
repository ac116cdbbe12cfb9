/** Classes that come and go as a deck is presented. */
const STATE_CLASS = /^(active|present|past|future|substep-.*|impress-.*)$/;

/** The ways to name an element, those that are likeliest to outlive an edit first. */
function namesOf(element: Element): string[] {
  const tag = CSS.escape(element.localName);
  const classes = [...element.classList]
    .filter((name) => !STATE_CLASS.test(name))
    .map((name) => `${tag}.${CSS.escape(name)}`);
  return [...(element.id ? [`#${CSS.escape(element.id)}`] : []), ...classes, tag];
}

/** A selector that finds just this element within its step. It counts siblings only where no name will do. */
export function selectorWithin(step: Element, element: Element): string {
  if (element === step) return ':scope';
  const findsIt = (selector: string): boolean => {
    const found = step.querySelectorAll(selector);
    return found.length === 1 && found[0] === element;
  };
  const names = namesOf(element);
  const own = names.find(findsIt);
  if (own) return own;
  const parent = element.parentElement!;
  const place = [...parent.children]
    .filter(({ localName }) => localName === element.localName)
    .indexOf(element);
  // Without `:scope`, the step itself could pass for the parent.
  const above = selectorWithin(step, parent).replace(/^(?![#:])/, ':scope ');
  const counted = `${above} > ${names.at(-1)}:nth-of-type(${place + 1})`;
  return names.map((name) => `${above} > ${name}`).find(findsIt) ?? counted;
}
