import { type Finding, mention, type CheckedSlide, type Subject } from '../findings/finding';
import type { Check } from '../findings/rule';

/** Steps that impress.js cannot tell from another step, or from another element that comes first. */
function findDuplicateIds({ slides }: Subject): Finding[] {
  const firstById = new Map<string, CheckedSlide>();
  return slides.flatMap((slide): Finding[] => {
    const { id } = slide.element;
    const first = firstById.get(id);
    if (!first) firstById.set(id, slide);
    const holder = document.getElementById(id);
    if (!first && (!holder || holder === slide.element)) return [];
    const other = first ? `the step ${mention(first)}` : `an earlier <${holder!.localName}>`;
    const own = slide.step.attributes.id ? 'Its id' : 'The id that impress.js gives it';
    const message = `${own} is also that of ${other}, so links and the camera mix them up. Give it an id of its own.`;
    return [{ rule: 'duplicate-id', slide, message }];
  });
}

export const check: Check = findDuplicateIds;
