import type { Release } from '../deck/placement/release';
import type { Stage } from './stage';

let groups: boolean | undefined;

/** Lets the substep plugin work on two stand-ins, where the deck neither moves nor hears of it. */
function showsEqualsTogether(stage: Stage): boolean {
  const step: Partial<Element> = stage.active();
  const standIn = document.createElement('p');
  const substep = Object.assign(document.createElement('i'), { className: 'substep' });
  substep.dataset.substepOrder = '1';
  standIn.append(substep, substep.cloneNode());
  step.querySelectorAll = standIn.querySelectorAll.bind(standIn);
  step.dispatchEvent = () => true;
  stage.next();
  delete step.querySelectorAll;
  delete step.dispatchEvent;
  return standIn.lastElementChild!.matches('.substep-visible');
}

/** The stage's release, with 2.0.0 told from later copies where the deck orders its substeps. */
export function substepRelease(stage: Stage): Release {
  const { release, root } = stage;
  const matters = release.substepOrder === 'sorted' && root.querySelector('[data-substep-order]');
  return matters && (groups ??= showsEqualsTogether(stage))
    ? { ...release, substepOrder: 'grouped' }
    : release;
}
