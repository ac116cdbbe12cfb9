import { samePose } from '../deck/placement/pose';
import type { Stage } from './stage';

const BACK_KEYS = ['PageUp', 'ArrowLeft', 'ArrowUp'];
const FORWARD_KEYS = ['Tab', ' ', 'PageDown', 'ArrowRight', 'ArrowDown'];

/**
 * Does the work of `goto` for a release before 1.0 once steps were added, removed, renamed or reordered, since
 * such a release keeps the list that it made at the start. The camera is the caller's to move.
 */
export class FallbackNavigation {
  #enterTimer = 0;

  constructor(
    private readonly stage: Stage,
    private readonly hasEvents: boolean,
  ) {}

  /** Follows the address, and where impress.js has no API for its own listeners to call, keys and clicks too. */
  listen(hasApi: boolean, isHeld: () => boolean): void {
    const { stage } = this;
    const stepAt = (address: string): HTMLElement | undefined =>
      stage.steps().find((step) => [step.id, encodeURI(step.id)].includes(address.replace(/^#\/?/, '')));
    // impress.js writes the address on entering a step, which may be heard of after the next move has begun.
    let owed: EventTarget | null = stepAt(location.hash) === stage.active() ? null : stage.active();
    addEventListener('impress:stepenter', ({ target }) => (owed = target));
    addEventListener('hashchange', () => {
      const step = stepAt(location.hash);
      if (step === owed) owed = null;
      else if (step && step !== stage.active() && !isHeld()) stage.goto(step);
    });
    if (hasApi) return;
    const intercept = (event: Event, move: () => unknown): void => {
      event.preventDefault();
      event.stopPropagation();
      move();
    };
    const onKey = (event: KeyboardEvent): void => {
      if (isHeld()) return;
      if (BACK_KEYS.includes(event.key)) intercept(event, () => stage.prev());
      if (FORWARD_KEYS.includes(event.key)) intercept(event, () => stage.next());
    };
    const onClick = (event: MouseEvent): void => {
      const hit = (event.target as Element).closest<HTMLElement>('a[href], .step');
      const step = hit?.matches('.step') ? hit : stepAt(hit?.getAttribute('href') ?? '');
      if (step && step !== stage.active() && !isHeld()) intercept(event, () => stage.goto(step));
    };
    addEventListener('keydown', onKey, true);
    addEventListener('click', onClick, true);
  }

  /** Sets the classes and sends the events of a move. */
  move(from: HTMLElement, to: HTMLElement, durationMs: number): void {
    const { stage, hasEvents } = this;
    const send = (step: HTMLElement, name: string): unknown =>
      hasEvents &&
      step.dispatchEvent(new CustomEvent(`impress:${name}`, { bubbles: true, cancelable: true }));
    to.classList.add('active');
    if (stage.release.configurable) document.body.classList.add(`impress-on-${to.id}`);
    else stage.root.className = `step-${to.id}`;
    if (from !== to && from.matches('.present')) send(from, 'stepleave');

    const [start, end] = [stage.pose(from), stage.pose(to)];
    const zoomsAndTravels = start.scale !== end.scale && !samePose(start, { ...end, scale: start.scale });
    clearTimeout(this.#enterTimer);
    this.#enterTimer = window.setTimeout(
      () => {
        if (!hasEvents) history.replaceState(null, '', `#/${to.id}`);
        if (!to.matches('.present')) send(to, 'stepenter');
      },
      durationMs * (zoomsAndTravels ? 1.5 : 1),
    );
  }
}
