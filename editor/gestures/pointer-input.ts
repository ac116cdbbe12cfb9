import '@interactjs/actions/drag';
import '@interactjs/auto-start';
import interact from '@interactjs/interact';
import type { ReactiveController, ReactiveControllerHost } from 'lit';
import type { StepKey } from '../../deck/model/deck';
import { hasMod } from '../ui/keys';
import type { InputParts } from './parts';
import type { Hit } from '../view/hit-tester';
import type { Point } from '../view/plane';
import { chooseGesture, type Handle, meantHit, type Press } from './choose';
import { Clicks, openMenuFor } from './clicks';
import { handleUnderFinger, type PlacedHandle } from './finger-reach';
import { FINGER_THRESHOLD_PX, type FingerPair, Fingers, middleOf } from './fingers';
import type { Feedback, Gesture, Pointer } from './gesture';
import { PanGesture, turnWheel } from './look';
import { PinchGesture } from './pinch';
import type { CanvasTool } from './tool';

export interface LiveFeedback extends Feedback {
  readonly pointer: Point;
  readonly cursor: string;
}

/** The element that takes the pointer and draws what a gesture reports. */
interface Surface extends HTMLElement, ReactiveControllerHost {
  hover(key: StepKey | undefined): void;
  badgeAt(point: Point): StepKey | undefined;
  handles(): PlacedHandle[];
  showFeedback(feedback: LiveFeedback | undefined): void;
}

interface InputEvent extends Pick<
  MouseEvent,
  'clientX' | 'clientY' | 'shiftKey' | 'altKey' | 'ctrlKey' | 'metaKey'
> {
  readonly interaction?: object;
}

/** What interactjs passes when it asks which action a press may become. The last is the interaction. */
type ActionCheck = [unknown, unknown, unknown, unknown, unknown, { pointers: { downTarget: Node }[] }];

const DRAG_THRESHOLD_PX = { mouse: 4, touch: FINGER_THRESHOLD_PX };
const LONG_PRESS_MS = 600;
const [LEFT, MIDDLE, RIGHT] = [0, 1, 2];

function pointerOf(event: InputEvent): Pointer {
  return { x: event.clientX, y: event.clientY, shift: event.shiftKey, alt: event.altKey, mod: hasMod(event) };
}

function actionFor(...[, , , , , { pointers }]: ActionCheck): { name: 'drag' } {
  // interactjs forgets a finger whose target it cannot find in the document, and does not look in shadow roots.
  for (const pointer of pointers) pointer.downTarget = document.documentElement;
  return { name: 'drag' };
}

/** Turns the pointers on the canvas into clicks and gestures. */
export class PointerInput implements ReactiveController {
  isSpaceHeld = false;
  /** Whether a plain drag orbits, for those with no right button. */
  orbits = false;
  tool?: CanvasTool;
  private press?: Press;
  /** Whether the press is still one pointer that has not begun to drag. */
  private isStill = false;
  #longPressTimer?: number;
  #selectedAtPress: readonly StepKey[] = [];
  private gesture?: Gesture;
  #pointer?: Pointer;
  #hoveredAt?: Pointer;
  /** The drag of interactjs that drives the gesture. It has one for each finger, and two fingers need none. */
  #interaction?: object;
  readonly #fingers = new Fingers({
    begin: (start) => this.#begin(() => this.#twoFingerGesture(start)),
    move: (middle) => this.#move(middle),
    end: () => this.#end(),
    cancel: () => this.cancel(),
  });
  readonly #clicks: Clicks;
  #listening?: AbortController;
  #dragListening?: AbortController;

  constructor(
    private readonly canvas: Surface,
    private readonly editor: InputParts,
  ) {
    this.#clicks = new Clicks(editor);
    canvas.addController(this);
    // The snapshot that a gesture works from is of no use once something else has changed the deck.
    editor.deckStore.changed.listen(() => this.cancel());
  }

  get isDragging(): boolean {
    return this.gesture !== undefined;
  }

  hostConnected(): void {
    const { canvas } = this;
    const { signal } = (this.#listening = new AbortController());
    canvas.addEventListener('pointerdown', (event) => this.#onPress(event), { signal });
    canvas.addEventListener('pointerup', () => this.#onRelease(), { signal });
    canvas.addEventListener('pointercancel', () => (this.isStill = false), { signal });
    canvas.addEventListener('pointermove', (event) => this.#onHover(event), { signal });
    canvas.addEventListener('pointerleave', () => this.#hover(undefined), { signal });
    canvas.addEventListener('wheel', (event) => this.#onWheel(event), { signal, passive: false });
    canvas.addEventListener('contextmenu', (event) => this.#onContextMenu(event), { signal });
    canvas.addEventListener('keydown', (event) => this.isDragging || this.noticeKeys(event), { signal });
    addEventListener('blur', () => this.#letGo(), { signal });
    interact(canvas)
      .styleCursor(false)
      .actionChecker(actionFor)
      .draggable({
        onstart: (event: InputEvent) => this.#onDragStart(event),
        onmove: (event: InputEvent) =>
          event.interaction === this.#interaction && this.#move(pointerOf(event)),
        onend: (event: InputEvent) => event.interaction === this.#interaction && this.#onDragEnd(),
      });
  }

  hostDisconnected(): void {
    this.#letGo();
    this.#listening?.abort();
    interact(this.canvas).unset();
  }

  /** Puts back what the gesture under way has done. Gives whether there was one. */
  cancel(): boolean {
    const { gesture } = this;
    this.#finish();
    gesture?.cancel();
    return gesture !== undefined;
  }

  /** Shift, Alt and Mod take effect without waiting for the pointer to move. */
  noticeKeys(event: KeyboardEvent): void {
    const keys = { shift: event.shiftKey, alt: event.altKey, mod: hasMod(event) };
    if (this.#pointer) this.#move({ ...this.#pointer, ...keys });
    else if (this.#hoveredAt && this.#hoveredAt.mod !== keys.mod)
      this.#hover({ ...this.#hoveredAt, ...keys });
  }

  #letGo(): void {
    this.isSpaceHeld = false;
    this.#fingers.forget();
    this.#hover(undefined);
    this.cancel();
  }

  #onPress(event: PointerEvent): void {
    const { editor, canvas } = this;
    clearTimeout(this.#longPressTimer);
    this.isStill = event.isPrimary;
    if (!editor.mode.showsEditorView) return void (this.press = undefined);
    if (event.pointerType === 'touch' && this.#fingers.add(event)) this.#onSecondFinger();
    if (!event.isPrimary) return;
    this.press = undefined;
    this.#selectedAtPress = editor.selection.keys;
    // First, so that a field that is being typed in gives its value to the slides that it was typed for.
    canvas.focus({ preventScroll: true });
    interact.pointerMoveTolerance(DRAG_THRESHOLD_PX[event.pointerType === 'touch' ? 'touch' : 'mouse']);
    const pointer = pointerOf(event);
    const hits = editor.hitTester.hits(pointer);
    const handle = this.#handleAt(event, hits);
    const hit = meantHit(editor, hits, canvas.badgeAt(pointer));
    const isPan = event.button === MIDDLE || this.isSpaceHeld;
    const look = isPan ? 'pan' : event.button === RIGHT || this.orbits ? 'orbit' : undefined;
    const wasSelected = hit !== undefined && editor.selection.has(hit.shape.key);
    // A press on the shown slide may begin a double click, whose second half must not land on a panel that has come back.
    if (!wasSelected) editor.viewport.endAudienceView();
    this.press = { ...pointer, button: event.button, handle, hits, hit, wasSelected, look };
    const isTaken = this.tool?.press(this.press);
    if (isTaken) this.press = { ...this.press, wasSelected: true };
    if (
      !isTaken &&
      hit &&
      !wasSelected &&
      !look &&
      !handle &&
      !pointer.shift &&
      event.pointerType !== 'touch'
    ) {
      editor.selection.set([hit.shape.key]);
    }
    // No mouse events follow, which the deck would hear and the middle button would scroll on.
    if (event.pointerType !== 'touch') event.preventDefault();
    if (event.pointerType === 'touch')
      this.#longPressTimer = window.setTimeout(() => this.isStill && this.#openMenu(), LONG_PRESS_MS);
  }

  /** A mouse has its cursor to show what it is on. A finger or a pen is given the handle that it most likely means. */
  #handleAt(event: PointerEvent, hits: readonly Hit[]): Handle | undefined {
    if (event.pointerType === 'mouse')
      return (event.composedPath() as HTMLElement[]).find((node) => node.dataset?.handle)?.dataset
        .handle as Handle;
    const slides = hits.map(({ outline, shape }) => ({
      outline,
      isSelected: this.editor.selection.has(shape.key),
    }));
    return handleUnderFinger(pointerOf(event), this.canvas.handles(), slides);
  }

  /** Two fingers seldom land together, so what the first began is taken back, unless it was moving the selection. */
  #onSecondFinger(): void {
    const { press } = this;
    const wasDragging = this.cancel();
    if (wasDragging) this.editor.selection.set(this.#selectedAtPress);
    const wasMoving = wasDragging && press?.wasSelected && !press.look && (press.handle ?? 'move') === 'move';
    this.press = this.#interaction = undefined;
    this.#fingers.pairUp(wasMoving ? press : undefined);
  }

  #onRelease(): void {
    const { press, isStill } = this;
    this.isStill = false;
    if (!press || !isStill) return;
    if (press.button === RIGHT) this.#openMenu();
    else if (press.button === LEFT && !this.isSpaceHeld && !this.tool?.click(press)) this.#clicks.take(press);
  }

  #openMenu(): void {
    const { press } = this;
    if (!press || this.gesture) return;
    this.press = undefined;
    openMenuFor(this.editor, press);
  }

  #onHover(event: PointerEvent): void {
    if (!event.buttons && this.editor.mode.showsEditorView) this.#hover(pointerOf(event));
  }

  #hover(pointer: Pointer | undefined): void {
    const { canvas, editor } = this;
    this.#hoveredAt = pointer;
    if (this.tool?.hover(pointer) || !pointer) return canvas.hover(undefined);
    canvas.hover(meantHit(editor, editor.hitTester.hits(pointer), canvas.badgeAt(pointer))?.shape.key);
  }

  #onWheel(event: WheelEvent): void {
    event.preventDefault();
    turnWheel(this.editor, event);
    if (this.#pointer) this.#move(this.#pointer);
  }

  /** A right button opens the menu when it comes up without having orbited. This is for the keyboard's key. */
  #onContextMenu(event: MouseEvent): void {
    event.preventDefault();
    if (event.button !== RIGHT && (event as PointerEvent).pointerType !== 'touch')
      this.editor.menu.openAt(pointerOf(event));
  }

  #twoFingerGesture(start: FingerPair): Gesture {
    const { editor } = this;
    const middle = middleOf(start);
    const isOnSelected = (point: Point): boolean =>
      editor.hitTester.hits(point).some(({ shape }) => editor.selection.has(shape.key));
    const isOnSlide = isOnSelected(middle) && start.some(isOnSelected);
    return (
      this.tool?.pinch({ ...middle, button: LEFT, hits: [], wasSelected: true }) ??
      new (isOnSlide ? PinchGesture : PanGesture)(editor, middle)
    );
  }

  #onDragStart({ interaction }: InputEvent): void {
    const { press } = this;
    if (!press) return;
    this.#interaction = interaction;
    this.#begin(() => this.tool?.drag(press) ?? chooseGesture(this.editor, press));
  }

  #begin(make: () => Gesture): void {
    this.isStill = false;
    this.editor.viewport.endAudienceView();
    try {
      this.gesture = make();
      this.#hover(undefined);
      this.#takeMoves();
    } catch (error) {
      this.editor.notices.fail(error);
    }
  }

  /** Once a mouse or a pen drags, interactjs has nothing to add to a move, and the deck need not hear of it. */
  #takeMoves(): void {
    this.#dragListening?.abort();
    const options = { capture: true, signal: (this.#dragListening = new AbortController()).signal };
    const take = (event: PointerEvent): void => {
      if (event.pointerType === 'touch') return;
      event.stopImmediatePropagation();
      if (event.buttons) this.#move(pointerOf(event));
    };
    addEventListener('pointermove', take, options);
  }

  #move(pointer: Pointer): void {
    const { gesture } = this;
    if (!gesture) return;
    this.#pointer = pointer;
    const { readout, guides, marquee } = gesture.move(pointer);
    this.canvas.showFeedback({ readout, guides, marquee, pointer, cursor: gesture.cursor });
  }

  /** interactjs also ends a drag for `pointercancel` and a lost focus, which must not keep it. */
  #onDragEnd(): void {
    if (/up$|end$/.test(window.event?.type ?? '')) this.#end();
    else this.cancel();
  }

  #end(): void {
    const { gesture } = this;
    this.#finish();
    void this.editor.notices.attempt(() => gesture?.end());
  }

  #finish(): void {
    this.#dragListening?.abort();
    if (!this.gesture) return;
    this.gesture = this.#pointer = undefined;
    this.canvas.showFeedback(undefined);
  }
}
