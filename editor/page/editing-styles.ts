import type { Stage } from '../../stage/stage';

const EDITING = 'data-impresario-editing';
const FORCED = 'data-impresario-forced';
export const CULLED = 'data-impresario-culled';
export const FADED = 'data-impresario-faded';

// An important rule in a layer beats every rule of the deck's, however specific or important.
const SHEET = `@layer impresario {
  [${EDITING}], [${EDITING}] > * { transition: none !important }
  [${EDITING}] { opacity: 1 !important; visibility: visible !important; overflow: visible !important }
  [${EDITING}=probing] * { transition: none !important }
  [${EDITING}] .step {
    opacity: 1 !important; visibility: visible !important; transition: none !important;
    backface-visibility: visible !important;
  }
  [${EDITING}] .step[${FORCED}] { display: block !important }
  [${EDITING}] .step[${CULLED}] { visibility: hidden !important }
  [${EDITING}] .step[${FADED}] { opacity: 0.12 !important }
  :root:has([${EDITING}]) :is(#impress-toolbar, #impress-help, .hint:not(.step, .step *)) { visibility: hidden !important }
}`;

const STATES = ['past', 'future', 'present', 'active'];
const PROBED_ELEMENTS = 30;
const PROBED_STYLES = [
  'display',
  'opacity',
  'visibility',
  'color',
  'background-color',
  'font-size',
  'filter',
].concat(['animation-name', 'width', 'height']);

/** Sums up how a step looks, to tell whether a class makes any difference to it. */
function lookOf(step: HTMLElement): string {
  const inner = step.getElementsByTagName('*');
  let look = '';
  for (let index = -1; index < Math.min(inner.length, PROBED_ELEMENTS); index++) {
    const style = getComputedStyle(inner[index] ?? step);
    for (const name of PROBED_STYLES) look += style.getPropertyValue(name);
    if (index >= 0) look += style.transform;
  }
  return look;
}

function setStates(step: HTMLElement, states: string[]): void {
  for (const name of STATES) step.classList.toggle(name, states.includes(name));
}

/** Whether a step has nothing to show, as an overview has not. */
export function isBlank(step: HTMLElement): boolean {
  if (step.querySelector('img, svg, video, canvas, iframe, object, embed, [style]:not(.step)')) return false;
  const shown = [...step.childNodes].filter(
    (node) => !(node instanceof Comment) && !(node as Element).matches?.('.notes'),
  );
  if (shown.some((node) => node.textContent?.trim() || (node as HTMLElement).offsetHeight > 0)) return false;
  const { backgroundColor, backgroundImage, display } = getComputedStyle(step);
  return display === 'none' || (backgroundColor === 'rgba(0, 0, 0, 0)' && backgroundImage === 'none');
}

/**
 * Shows every slide at once as it looks when presented. Decks dim, hide and restyle the slides that are not
 * `active` or `present`; a slide gets those classes only where a trial shows that they change it.
 */
export class EditingStyles {
  readonly #sheet = new CSSStyleSheet();
  readonly #ownStates = new Map<HTMLElement, string[]>();
  #shownSubsteps: Element[] = [];

  constructor(private readonly stage: Stage) {
    this.#sheet.replaceSync(SHEET);
  }

  apply(): void {
    const { stage } = this;
    this.#restoreSteps();
    if (!document.adoptedStyleSheets.includes(this.#sheet)) document.adoptedStyleSheets.push(this.#sheet);
    stage.root.setAttribute(EDITING, 'probing');
    this.#shownSubsteps = [...stage.root.querySelectorAll('.substep:not(.substep-visible)')];
    for (const substep of this.#shownSubsteps) substep.classList.add('substep-visible');

    const others = stage.steps().filter((step) => step !== stage.active());
    const plainLooks = others.map(lookOf);
    const states = others.map((step) => STATES.filter((name) => step.classList.contains(name)));
    for (const step of others) setStates(step, ['present', 'active']);
    const presentedLooks = new Map(others.map((step) => [step, lookOf(step)]));
    others.forEach((step, index) => {
      const differs = plainLooks[index] !== presentedLooks.get(step);
      if (differs) this.#ownStates.set(step, states[index]!);
      setStates(step, differs ? ['present'] : states[index]!);
    });
    const needActive = [...this.#ownStates.keys()].filter(
      (step) => lookOf(step) !== presentedLooks.get(step),
    );
    for (const step of needActive) step.classList.add('active');

    const hidden = stage
      .steps()
      .filter((step) => getComputedStyle(step).display === 'none' && !isBlank(step));
    for (const step of hidden) step.setAttribute(FORCED, '');
    stage.root.getBoundingClientRect();
    stage.root.setAttribute(EDITING, '');
  }

  /** Gives the deck its own look back. Whatever `meanwhile` does to it takes no time, as transitions are still off. */
  remove(meanwhile: () => void): void {
    const { root } = this.stage;
    this.#restoreSteps();
    meanwhile();
    root.getBoundingClientRect();
    root.removeAttribute(EDITING);
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== this.#sheet);
  }

  #restoreSteps(): void {
    for (const [step, states] of this.#ownStates) if (step !== this.stage.active()) setStates(step, states);
    for (const substep of this.#shownSubsteps.splice(0)) substep.classList.remove('substep-visible');
    for (const step of this.stage.root.querySelectorAll(`[${FORCED}]`)) step.removeAttribute(FORCED);
    this.#ownStates.clear();
  }
}
