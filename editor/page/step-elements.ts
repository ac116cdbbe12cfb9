import type { Attributes } from '../../deck/source/attributes';
import { type Deck, indexOfKey, type Step, type StepKey, substepAttributes } from '../../deck/model/deck';
import type { Tag } from '../../deck/source/markup';
import { type Pose, samePose } from '../../deck/placement/pose';
import { isPlacing } from '../../deck/fields/fields';
import { showPose } from '../../stage/live-pose';
import type { Stage } from '../../stage/stage';
import { Signal } from '../events/signal';
import { buildStep, updateContent } from '../../stage/step-content';

function updateAttributes(element: Element, old: Attributes, wanted: Attributes): void {
  for (const name of new Set([...Object.keys(old), ...Object.keys(wanted)])) {
    const value = wanted[name];
    if (value === old[name] || isPlacing(name)) continue;
    if (name === 'class') {
      element.classList.remove(...(old.class?.match(/\S+/g) ?? []));
      element.classList.add(...(value?.match(/\S+/g) ?? []));
    } else if (value === undefined) element.removeAttribute(name);
    // A strict Content Security Policy blocks the attribute, but not the property.
    else if (name === 'style') (element as HTMLElement).style.cssText = value;
    else element.setAttribute(name, value);
  }
}

/** Keeps the running page in step with the deck state, touching only what differs. */
export class StepElements {
  /** After elements were added, removed, reordered or given new content. */
  readonly restructured = new Signal();
  /** When a script of the deck's has made a step. */
  readonly unknownStepFound = new Signal<HTMLElement>();
  /** Removed elements are kept, so that undo brings back the very same ones. */
  readonly #elements = new Map<StepKey, HTMLElement>();
  readonly #keys = new WeakMap<Element, StepKey>();

  constructor(
    private readonly stage: Stage,
    private shown: Deck,
  ) {
    stage.steps().forEach((element, index) => this.register(shown.steps[index]!.key, element));
    new MutationObserver(() => this.findUnknownSteps()).observe(stage.root, {
      childList: true,
      subtree: true,
    });
  }

  findUnknownSteps(): void {
    const unknownSteps = this.stage.steps().filter((step) => !this.#keys.has(step));
    for (const step of unknownSteps) this.unknownStepFound.emit(step);
    if (unknownSteps.length > 0) this.restructured.emit();
  }

  elementOf(key: StepKey): HTMLElement {
    return this.#elements.get(key)!;
  }

  keyOf(element: Element): StepKey | undefined {
    return this.#keys.get(element);
  }

  preview(key: StepKey, pose: Pose): void {
    showPose(this.elementOf(key), pose);
  }

  /** Takes a deck with another source as the one that the page shows. Its content is there already. */
  adopt(deck: Deck): void {
    const before = this.shown;
    this.shown = deck;
    for (const step of deck.steps) {
      const old = before.steps[indexOfKey(before, step.key)];
      if (old && !samePose(old.pose, step.pose, 1e-6)) this.stage.place(this.elementOf(step.key), step.pose);
    }
  }

  show(deck: Deck): void {
    const before = this.shown;
    this.shown = deck;
    const isRespliced = before.markup !== deck.markup;
    if (isRespliced) this.#restructure(before, deck);
    if (isRespliced) this.#showRoot(before, deck);
    for (const step of deck.steps) {
      const old = before.steps[indexOfKey(before, step.key)];
      if (old === step) continue;
      const element = this.elementOf(step.key);
      if (old) updateAttributes(element, old.attributes, step.attributes);
      else updateAttributes(element, step.tag?.attributes ?? step.attributes, step.attributes);
      if (old?.substepEdits !== step.substepEdits) {
        const [was, wanted] = [old ? substepAttributes(before, old) : [], substepAttributes(deck, step)];
        element.querySelectorAll('.substep').forEach((substep, index) => {
          if (wanted[index]) updateAttributes(substep, was[index] ?? {}, wanted[index]);
        });
      }
      if (!old || !samePose(old.pose, step.pose) || old.attributes.style !== step.attributes.style) {
        this.stage.place(element, step.pose);
      }
    }
    if (isRespliced) this.restructured.emit();
  }

  register(key: StepKey, element: HTMLElement): void {
    this.#elements.set(key, element);
    this.#keys.set(element, key);
  }

  #showRoot(before: Deck, deck: Deck): void {
    const [old, wanted] = [before, deck].map(({ markup }) => markup.root?.attributes ?? {}) as [
      Attributes,
      Attributes,
    ];
    if (Object.keys({ ...old, ...wanted }).every((name) => old[name] === wanted[name])) return;
    updateAttributes(this.stage.root, old, wanted);
    this.stage.reconfigure();
  }

  #restructure(before: Deck, deck: Deck): void {
    const isSameList = (step: Step, index: number): boolean =>
      before.steps[index]?.key === step.key && before.steps[index].id === step.id;
    for (const { key } of before.steps) if (indexOfKey(deck, key) < 0) this.elementOf(key).remove();
    for (const step of deck.steps) {
      const old = before.steps[indexOfKey(before, step.key)];
      if (!this.#elements.has(step.key)) this.register(step.key, buildStep(deck, step.tag!));
      const element = this.elementOf(step.key);
      if (old?.tag && step.tag && !old.sharesTag && !step.sharesTag)
        updateContent(element, [before, old.tag], [deck, step.tag]);
      if (element.id !== step.id) element.id = step.id;
    }
    this.#putInOrder(deck);
    if (before.steps.length !== deck.steps.length || !deck.steps.every(isSameList)) this.stage.restructured();
  }

  #putInOrder(deck: Deck): void {
    const stepsByTag = new Map(deck.steps.map((step) => [step.tag, step]));
    const containers = new Map<Tag | null, Element>([[deck.markup.root, this.stage.canvas]]);
    const containerOf = (parent: Tag): Element => {
      if (!containers.has(parent)) {
        const around = stepsByTag.get(parent);
        const neighbours = deck.steps
          .filter((step) => step.tag?.parent === parent)
          .map((step) => this.elementOf(step.key).parentElement)
          .filter(
            (element) => element?.localName === parent.name && element.id === (parent.attributes.id ?? ''),
          );
        const wrapper = neighbours.find((element) => element !== this.stage.canvas);
        containers.set(parent, around ? this.elementOf(around.key) : (wrapper ?? this.stage.canvas));
      }
      return containers.get(parent)!;
    };

    let previous: HTMLElement | undefined;
    for (const step of deck.steps) {
      const element = this.elementOf(step.key);
      const follows =
        !previous || previous.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING;
      if (!element.isConnected || !follows) {
        const container = step.tag?.parent ? containerOf(step.tag.parent) : this.stage.canvas;
        const sibling = [...container.children].find((child) => previous && child.contains(previous));
        if (sibling) sibling.after(element);
        else if (!previous || container === previous) container.prepend(element);
        else if (previous.compareDocumentPosition(container) & Node.DOCUMENT_POSITION_FOLLOWING)
          container.prepend(element);
        else previous.after(element);
      }
      previous = element;
    }
  }
}
