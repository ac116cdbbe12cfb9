import { type StepKey, stepOf } from '../../deck/model/deck';
import { whyUneditable } from '../../deck/structure/content';
import { editText } from '../content/text-editing';
import type { Editor } from '../core/editor';
import type { Handle, Press } from '../gestures/choose';
import { DoubleClicks } from '../gestures/clicks';
import type { Gesture, Pointer } from '../gestures/gesture';
import { COARSE_STEP_DEG } from '../gestures/rotate';
import type { CanvasTool, ToolFrame } from '../gestures/tool';
import { area, contains, cornersOf, type Point } from '../view/plane';
import type { ElementEditor } from './element-editor';
import { apply, cornersInSlide, pointOf } from './geometry';
import { changed, MoveElements, PinchElements, RotateElements, ScaleElements } from './gestures';
import { measureElements } from './measure';
import { elementAt, hasWordsAt, selectableFrom, wordsAt } from './picking';
import { SlideSpace } from './slide-space';

interface Target {
  readonly key: StepKey;
  readonly element: Element;
}

const LEFT_BUTTON = 0;
/** A double click types in words whose font is at least this large on the screen. */
const LEGIBLE_FONT_PX = 12;
/** It types in smaller ones too once their slide takes this share of the canvas's width or height. */
const FILLING_SHARE = 0.6;
const LOOSE_WORDS =
  'These words have no tag of their own. To move them, press Enter and make them a heading, or put them in a <p>.';

/** The pointer's work on elements. Mod+click enters a slide, and from then on a plain press means its elements. */
export class ElementTool implements CanvasTool {
  readonly #editor: Editor;
  readonly #doubleClicks = new DoubleClicks<Element>();
  readonly #slideClicks = new DoubleClicks<StepKey>();
  private hovered?: Target & ReturnType<typeof measureElements>;
  /** The element that the present press is on. */
  private pressed?: Element;

  constructor(private readonly elements: ElementEditor) {
    this.#editor = elements.editor;
    elements.changed.listen(() => {
      this.hovered = undefined;
      this.#editor.canvas.requestUpdate();
    });
  }

  frame(): ToolFrame | undefined {
    const { selected } = this.elements;
    if (!selected) return undefined;
    const { frame, space, whyFixed } = selected;
    if (!space.isInFront(frame.centre)) return undefined;
    return {
      corners: cornersOf(frame.rectangle).map((corner) => space.toScreen(apply(frame.plane, corner))),
      centre: space.toScreen(frame.centre),
      whyFixed,
      step: (...step) => this.#step(...step),
    };
  }

  outlines(): Point[][] {
    const { hovered } = this;
    const { selected } = this.elements;
    const { scene, viewport } = this.#editor;
    const own =
      selected?.members.map(({ box }, at) =>
        selected.space.outline(cornersInSlide(box, selected.previewed?.[at])),
      ) ?? [];
    if (!hovered) return own;
    const space = new SlideSpace(scene.shape(hovered.key), hovered.size, viewport.projection);
    return [...own, space.outline(cornersInSlide(hovered.boxes[0]!))];
  }

  hover(pointer: Pointer | undefined): boolean {
    const { canvas, stage, stepElements } = this.#editor;
    const target = pointer && this.#targetAt(pointer);
    if (target?.element !== this.hovered?.element) {
      this.hovered = target && {
        ...target,
        ...measureElements(stage.root, stepElements.elementOf(target.key), [target.element]),
      };
      canvas.requestUpdate();
    }
    return target !== undefined;
  }

  press(press: Press): boolean {
    const { elementSelection } = this.#editor;
    this.pressed = undefined;
    if (!this.elements.isActive || press.handle) return false;
    this.pressed = this.#selectedAt(press);
    if (press.look || this.pressed) return this.pressed !== undefined;
    const target = this.#targetAt(press);
    if (target?.key !== elementSelection.key) return false;
    this.pressed = target!.element;
    if (!press.shift && press.button === LEFT_BUTTON) elementSelection.set(target!.key, [target!.element]);
    return true;
  }

  click(press: Press): boolean {
    const { elementSelection } = this.#editor;
    const { key, elements } = elementSelection;
    if (press.handle && press.handle !== 'move') return key !== undefined;
    const target = this.#targetAt(press);
    if (!target) {
      if (this.#typeOnDoubleClick(press)) return true;
      if (
        press.mod &&
        press.hit &&
        hasWordsAt(this.#editor.stepElements.elementOf(press.hit.shape.key), press)
      )
        this.#editor.notices.show(LOOSE_WORDS);
      if (press.handle || (press.shift && press.hit?.shape.key === key)) return key !== undefined;
      elementSelection.clear();
      return key !== undefined && press.hit?.shape.key === key;
    }
    const { element } = target;
    if (press.shift && target.key === key) {
      const others = elements.filter((other) => !other.contains(element) && !element.contains(other));
      elementSelection.set(key, elements.includes(element) ? others : [...others, element]);
    } else {
      elementSelection.set(target.key, [element]);
      if (!press.mod && this.#doubleClicks.take(press, element) === element && element.textContent.trim())
        void this.#editor.notices.attempt(() =>
          editText(this.#editor, target.key, { within: element, at: press }),
        );
    }
    return true;
  }

  drag(press: Press): Gesture | undefined {
    const { elements, pressed } = this;
    const { elementSelection } = this.#editor;
    const { handle } = press;
    if (!elements.selected || press.look) return undefined;
    if (handle?.startsWith('rotate')) return new RotateElements(elements, press);
    if (handle?.startsWith('scale')) return new ScaleElements(elements, press, Number(handle.at(-1)));
    if (!handle && !pressed) return void elementSelection.clear();
    if (pressed && !elementSelection.elements.includes(pressed))
      elementSelection.set(elementSelection.key!, [pressed]);
    if (press.shift) return new RotateElements(elements, press, true);
    return press.alt ? new ScaleElements(elements, press) : new MoveElements(elements, press, pressed);
  }

  pinch(middle: Press): Gesture | undefined {
    return this.#selectedAt(middle) && new PinchElements(this.elements, middle);
  }

  /** Starts typing if this is the second click on a slide's legible words. Any other double click flies to the slide. */
  #typeOnDoubleClick(press: Press): boolean {
    const { deckStore, hitTester, notices, scene, selection, stepElements, viewport } = this.#editor;
    if (!press.hit || press.mod || press.shift) return false;
    const key = this.#slideClicks.take(press, press.hit.shape.key);
    if (key === undefined || whyUneditable(deckStore.deck, stepOf(deckStore.deck, key))) return false;
    const within = wordsAt(stepElements.elementOf(key), press);
    if (!within) return false;
    const { outline, bounds, shape } = hitTester.see(scene.shape(key));
    const free = viewport.freeArea();
    const share = Math.max(
      (bounds.right - bounds.left) / (free.right - free.left),
      (bounds.bottom - bounds.top) / (free.bottom - free.top),
    );
    const zoom = Math.sqrt(area(outline) / (shape.size.width * shape.size.height));
    if (share < FILLING_SHARE && parseFloat(getComputedStyle(within).fontSize) * zoom < LEGIBLE_FONT_PX)
      return false;
    selection.set([key]);
    void notices.attempt(() => editText(this.#editor, key, { within, at: press }));
    return true;
  }

  #selectedAt(point: Point): Element | undefined {
    const { selected } = this.elements;
    return selected?.members.find(({ box }) => contains(selected.space.outline(cornersInSlide(box)), point))
      ?.element;
  }

  /** With Mod, the innermost element of any slide. Without, a block or a selected element of the entered slide. */
  #targetAt(pointer: Pointer): Target | undefined {
    const { elementSelection, hitTester, selection, stepElements } = this.#editor;
    if (!pointer.mod && elementSelection.key === undefined) return undefined;
    // An element may hang out of its slide, so the selected slide is asked wherever the pointer is.
    const own = selection.keys.length === 1 ? selection.keys : [];
    const under = pointer.mod ? hitTester.hits(pointer).map(({ shape }) => shape) : [];
    const wall = under.findIndex(({ colour }) => colour);
    const reached = (wall < 0 ? under : under.slice(0, wall + 1)).map(({ key }) => key);
    for (const key of new Set([...own.filter((each) => reached.includes(each)), ...reached, ...own])) {
      const innermost = elementAt(stepElements.elementOf(key), pointer);
      const isTakenAsIs = pointer.mod || elementSelection.elements.includes(innermost!);
      if (innermost) return { key, element: isTakenAsIs ? innermost : selectableFrom(innermost, false)! };
    }
    return undefined;
  }

  #step(handle: Handle, direction: number, isCoarse: boolean, run: object): void {
    const selected = this.elements.selected!.movable();
    const pivot = pointOf(selected.frame.centre);
    if (handle.startsWith('scale')) {
      const base = selected.members.length === 1 ? Math.abs(selected.members[0]!.box.offset.scaleX) || 1 : 1;
      const factor = Math.max(base + direction * (isCoarse ? 0.1 : 0.01), 0.01) / base;
      return this.elements.commitOffsets(
        'Scale element',
        selected,
        changed(selected, { pivot, factor }),
        run,
      );
    }
    const degrees = direction * (isCoarse ? COARSE_STEP_DEG : 1);
    this.elements.commitOffsets('Rotate element', selected, changed(selected, { pivot, degrees }), run);
  }
}
