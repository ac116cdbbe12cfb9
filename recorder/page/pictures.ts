import type { Files } from './files';
import { isShown } from './in-sight';
import type { Look, Mover } from './mover';
import { nameOf } from './names';
import type { Overrides } from './overrides';
import { type AnimatedPicture, openPicture, type PictureFrame, SAME_TIME_MS } from './picture-frames';
import { PictureSlot, type Substitute } from './picture-slot';
import { isNear, usesOf } from './picture-uses';
import { endsWithin } from './real-time';
import type { Scopes } from './scopes';

const WAIT_LIMIT_MS = 10_000;

/**
 * Animated GIF, PNG, WebP, AVIF and SVG pictures. The browser runs them in real time, so each that is in sight is
 * covered by a still picture for the clock's time. None is read before it is in sight.
 */
export class Pictures implements Mover {
  isRunning = false;
  readonly nextEndMs = Infinity;
  /** When a picture that is in sight next changes, or is owed a change. */
  nextChangeMs = Infinity;
  /** The pictures of which it could not be told how they move. */
  readonly unread = new Map<string, Element>();
  private readonly slots = new Map<Element, PictureSlot[]>();
  private readonly opened = new Map<string, AnimatedPicture | undefined>();
  /** What the slots are to show, and do not yet. */
  private readonly owed = new Map<PictureSlot, Map<string, PictureFrame>>();
  private readonly awaited = new WeakSet<Element>();
  /** The slides that have not been searched since the page last changed. */
  private unsearched = new Set<Element>();
  private originMs = 0;
  private searchedStamp?: string;
  /** The last change to the DOM, if it came after the last frame. */
  private change = { revision: 0, timeMs: undefined as number | undefined };

  constructor(
    private readonly scopes: Scopes,
    private readonly overrides: Overrides,
    private readonly files: Files,
  ) {
    // Setting the address again is how pages restart a GIF.
    scopes.onMutation(({ target, attributeName }) => {
      if (attributeName !== 'src') return;
      for (const slot of this.slots.get(target as Element) ?? [])
        if (slot.use.way === 'img') Object.assign(slot, { seenMs: undefined, isFromStart: false });
    });
  }

  /** Makes the present time that of frame 0, at which every picture is at its beginning. */
  restart(nowMs: number): void {
    this.originMs = nowMs;
    this.change = { revision: this.scopes.revision, timeMs: undefined };
    this.search(this.scopes.find('*'));
    for (const slot of this.all())
      Object.assign(slot, { seenMs: undefined, isFromStart: isShown(slot.use.element) });
  }

  isDue(nowMs: number): boolean {
    return this.nextChangeMs <= nowMs + SAME_TIME_MS;
  }

  survey(nowMs: number): boolean {
    const { revision } = this.scopes;
    if (revision !== this.change.revision) this.change = { revision, timeMs: nowMs };
    return false;
  }

  move(): boolean {
    return false;
  }

  looks(): Look[] {
    return this.all()
      .filter(({ state }) => state)
      .map(({ use, state }) => ({
        element: use.element,
        state,
        reason: `the picture ${nameOf(use.urls.find((url) => this.opened.get(url)) ?? '')}`,
      }));
  }

  /**
   * Chooses how what is in sight looks at `nowMs`, or only notes what has appeared unless `isSeen`. `stamp` differs
   * whenever styles can have changed. Gives whether a picture has changed.
   */
  async catchUp(nowMs: number, stamp: string, isSeen: boolean): Promise<boolean> {
    await this.searchChanged(stamp);
    const appearedMs = this.change.timeMs ?? nowMs;
    this.change.timeMs = undefined;
    this.nextChangeMs = Infinity;
    let hasChanged = false;
    for (const slot of this.all()) {
      if (slot.isStill || !slot.isInSight) continue;
      slot.seenMs ??= appearedMs;
      if (!isSeen) this.nextChangeMs = nowMs;
      if (!isSeen || (await this.choose(slot, nowMs))) hasChanged = true;
    }
    return hasChanged;
  }

  /** Whether a picture of the page would have to wait for `show`. */
  get isBehind(): boolean {
    return this.owed.size > 0;
  }

  /** Puts on the screen what `catchUp` has chosen. */
  async show(): Promise<void> {
    for (const [slot, frames] of this.owed) {
      this.owed.delete(slot);
      const substitutes = new Map<string, Substitute>();
      for (const [url, frame] of frames)
        substitutes.set(url, { address: await frame.address(), width: this.opened.get(url)!.width });
      await slot.show(substitutes);
    }
  }

  private release(slot: PictureSlot): void {
    this.owed.delete(slot);
    slot.release();
  }

  private async choose(slot: PictureSlot, nowMs: number): Promise<boolean> {
    const frames = new Map<string, PictureFrame>();
    for (const url of slot.use.urls) {
      const picture = await this.open(url, slot.use.element);
      if (!picture) continue;
      const startMs = slot.isFromStart && picture.isShortLoop ? this.originMs : slot.seenMs!;
      const frame = await picture.frameAt(nowMs - startMs);
      this.nextChangeMs = Math.min(this.nextChangeMs, startMs + frame.untilMs);
      frames.set(url, frame);
    }
    slot.isStill = frames.size === 0;
    const state = [...frames.values()].map(({ key }) => key).join();
    if (state === slot.state) return false;
    slot.state = state;
    this.owed.set(slot, frames);
    return true;
  }

  private async open(url: string, element: Element): Promise<AnimatedPicture | undefined> {
    if (this.opened.has(url)) return this.opened.get(url);
    this.opened.set(url, undefined);
    const opening = openPicture(url, this.files).then(
      (picture) => void this.opened.set(url, picture),
      () => void this.unread.set(url, element),
    );
    if (!(await endsWithin(opening, WAIT_LIMIT_MS))) this.unread.set(url, element);
    return this.opened.get(url);
  }

  private async searchChanged(stamp: string): Promise<void> {
    const found: Element[] = [];
    if (stamp !== this.searchedStamp) {
      this.searchedStamp = stamp;
      this.unsearched = new Set(document.querySelectorAll('.step'));
      found.push(...this.scopes.find('*:not(.step, .step *)'));
      for (const root of this.scopes.all())
        if (root !== document) found.push(...root.querySelectorAll('.step, .step *'));
    }
    // Keyframes can name other pictures.
    const animated = this.all().filter(({ state, use }) => state && use.element.getAnimations().length > 0);
    const near = [...this.unsearched].filter(isNear);
    for (const step of near) this.unsearched.delete(step);
    const elements = found.concat(
      animated.filter(({ use }) => use.way !== 'img').map(({ use }) => use.element),
      near.flatMap((step) => [step, ...step.querySelectorAll('*')]),
    );
    if (elements.length === 0) return;
    await this.waitForImages(elements);
    this.search(elements);
  }

  /** Until it has loaded, an `<img>` tells neither its address nor its size. */
  private async waitForImages(elements: Element[]): Promise<void> {
    const loading = (elements as HTMLImageElement[]).filter(
      (image) => image.localName === 'img' && !image.complete && !this.awaited.has(image),
    );
    if (loading.length === 0) return;
    for (const image of loading) if (image.loading === 'lazy') image.loading = 'eager';
    if (await endsWithin(Promise.allSettled(loading.map((image) => image.decode())), WAIT_LIMIT_MS)) return;
    for (const image of loading) if (!image.complete) this.awaited.add(image);
  }

  private search(elements: Element[]): void {
    const found = this.overrides.lifted(() => elements.map(usesOf));
    for (const [index, element] of elements.entries()) {
      const old = new Set(this.slots.get(element));
      const slots = found[index]!.map((use) => {
        const slot = [...old].find((each) => each.use.way === use.way && each.use.pseudo === use.pseudo);
        return slot?.update(use) && old.delete(slot)
          ? slot
          : new PictureSlot(use, this.overrides, this.scopes);
      });
      for (const slot of old) this.release(slot);
      if (slots.length > 0) this.slots.set(element, slots);
      else this.slots.delete(element);
    }
    for (const [element, slots] of this.slots) {
      if (element.isConnected && element.ownerDocument.defaultView) continue;
      for (const slot of slots) this.release(slot);
      this.slots.delete(element);
    }
  }

  private all(): PictureSlot[] {
    return [...this.slots.values()].flat();
  }
}
