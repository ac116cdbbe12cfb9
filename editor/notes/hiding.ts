import type { Hiding } from '../../deck/notes/notes';

function isUnseen(element: Element): boolean {
  const { display, opacity, visibility } = getComputedStyle(element);
  // The editor hides whole slides that are out of its view.
  const isItsOwn = getComputedStyle(element.parentElement!).visibility === 'visible';
  return display === 'none' || opacity === '0' || (visibility !== 'visible' && isItsOwn);
}

/** Gives `use` an empty element of this name at the end of a slide, for as long as it runs. */
function withProbe<Result>(slide: HTMLElement, name: string, use: (probe: HTMLElement) => Result): Result {
  const probe = slide.appendChild(document.createElement(name));
  try {
    return use(probe);
  } finally {
    probe.remove();
  }
}

/** The notes of a slide that its audience can see. */
export function seenNotes(slide: HTMLElement): HTMLElement[] {
  return [...slide.querySelectorAll<HTMLElement>('.notes')].filter(
    (notes) => notes.textContent.trim() && notes.getClientRects().length > 0 && !isUnseen(notes),
  );
}

/** The least that hides a notes element of this name in this slide, as the deck's styles are. */
export function hidingFor(slide: HTMLElement, name: string): Hiding {
  return withProbe(slide, name, (probe) => {
    probe.className = 'notes';
    if (isUnseen(probe)) return 'rule';
    probe.hidden = true;
    return isUnseen(probe) ? 'hidden' : 'style';
  });
}

/** Whether the deck's styles say anything of notes. If they do and the notes show, they may be meant to. */
export function hasRuleForNotes(slide: HTMLElement, name: string): boolean {
  return withProbe(slide, name, (probe) => {
    const style = getComputedStyle(probe);
    const look = (): string => [...style].map((property) => style.getPropertyValue(property)).join();
    const plain = look();
    probe.className = 'notes';
    return look() !== plain;
  });
}
