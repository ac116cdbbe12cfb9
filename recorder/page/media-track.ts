import { isInSight } from './in-sight';
import { rangeEndOf } from './media-range';
import { endsWithin, nextRendering } from './real-time';

/** Lands inside a video's frame rather than on its edge, which containers round to a millisecond. */
const INTO_FRAME_SECONDS = 0.001;
const SHORTEST_LOOP_SECONDS = 0.01;
const WAIT_LIMIT_MS = 15_000;
/** The browser looks four times a second whether a range has ended. */
const RANGE_LIMIT_MS = 2000;
const PRESENTING_LIMIT_MS = 1000;
const SEEK_EVENTS = ['seeking', 'waiting', 'timeupdate', 'seeked'];
const READY_EVENTS = ['canplay', 'canplaythrough', 'playing'];

export const MEDIA_EVENTS = [
  ...SEEK_EVENTS,
  ...READY_EVENTS,
  ...[
    'loadstart',
    'loadedmetadata',
    'emptied',
    'error',
    'play',
    'pause',
    'ended',
    'ratechange',
    'volumechange',
  ],
];

const { requestVideoFrameCallback } = HTMLVideoElement.prototype;
export const native = Object.getOwnPropertyDescriptors(HTMLMediaElement.prototype);

/**
 * Where the clock has got to in one `<audio>` or `<video>`. The element itself plays at a rate of 0, so that it loads,
 * starts and pauses as ever, and is sought only when its picture is needed.
 */
export class MediaTrack {
  /** The rates that the page believes in. */
  playbackRate = 1;
  defaultPlaybackRate = 1;
  /** The time that the element was last sought to. */
  shownSeconds = 0;
  /** Set if it cannot be sought. */
  isStuck = false;
  /** Set while it is not waited for, since it did not load in time. */
  private isLate = false;
  /** Its own time at a time on the clock, and how fast it runs from there. Replaced at each change. */
  anchor = { clockMs: 0, seconds: 0, rate: 0 };
  private hasMetadata = false;
  private hasBegunLoading = false;
  private rangeEndSeconds = Infinity;
  /** Set during a seek of the clock's own. */
  private isSeeking = false;
  private onSought?: () => void;
  /** Chromium drops a sought frame that comes before the last one has been drawn, which takes a few renderings. */
  private drawn?: Promise<void>;
  /**
   * Set while the element is paused although the page has it playing. The browser ends a playing video as soon as it
   * is sought into its last frame, which is too early.
   */
  private isHeld = false;
  /** Events on their way that tell of no act of the page's. */
  private readonly unasked: string[] = [];
  /** The events that the page has had since it last played or sought, which a seek of the clock's would repeat. */
  private readonly told = new Set<string>();

  constructor(
    readonly element: HTMLMediaElement,
    private readonly now: () => number,
  ) {
    native.defaultPlaybackRate.set!.call(element, 0);
    native.playbackRate.set!.call(element, 0);
    this.hasBegunLoading = element.currentSrc !== '';
  }

  get seconds(): number {
    if (!this.hasMetadata) return native.currentTime.get!.call(this.element);
    const { clockMs, seconds, rate } = this.anchor;
    // Rounded, so that the page does not read 1.9999999 where 2 is due.
    return Math.min(Math.round((seconds * 1000 + (this.now() - clockMs) * rate) * 1000) / 1e6, this.length);
  }

  get isEnded(): boolean {
    return this.hasMetadata && !this.element.loop && this.seconds >= this.length;
  }

  get isPaused(): boolean {
    return !this.isHeld && native.paused.get!.call(this.element);
  }

  get isBehind(): boolean {
    return this.hasMetadata && !this.isStuck && this.seconds !== this.shownSeconds;
  }

  /** When it reaches its end or that of its range. */
  get stopMs(): number {
    const { clockMs, seconds, rate } = this.anchor;
    if (rate === 0) return Infinity;
    return clockMs + (Math.max(0, Math.min(this.length, this.rangeEndSeconds) - seconds) * 1000) / rate;
  }

  /** Whether the page is about to hear more of its loading or of a seek. */
  get isLoading(): boolean {
    const { element } = this;
    const { networkState, readyState } = element;
    if (element.error || this.isLate || element.srcObject) return false;
    if (networkState === element.NETWORK_NO_SOURCE) return !this.hasBegunLoading;
    if (element.seeking) return true;
    if (networkState === element.NETWORK_LOADING) return readyState < element.HAVE_ENOUGH_DATA;
    return networkState === element.NETWORK_IDLE && !this.isPaused && readyState < element.HAVE_FUTURE_DATA;
  }

  private get length(): number {
    return this.element.duration || Infinity;
  }

  /** Takes in what has happened to the element. To be called before time passes. */
  sync(): void {
    const { element } = this;
    const hasMetadata = element.readyState > element.HAVE_NOTHING;
    if (hasMetadata && !this.hasMetadata) {
      // The browser has gone to the start of the range, or to where the page asked.
      this.shownSeconds = native.currentTime.get!.call(element);
      this.anchor = { clockMs: this.now(), seconds: this.shownSeconds, rate: 0 };
      const endSeconds = rangeEndOf(element.currentSrc);
      this.rangeEndSeconds = endSeconds < this.length ? endSeconds : Infinity;
      this.isLate = false;
    } else if (this.hasMetadata && !hasMetadata) this.reset();
    this.hasMetadata = hasMetadata;
    if (this.anchor.rate > 0 && this.isPaused && native.ended.get!.call(element)) this.hold();
    const isAlive = hasMetadata && !element.error && element.ownerDocument.defaultView !== null;
    const isTooShort = element.loop && this.length < SHORTEST_LOOP_SECONDS;
    const rate = isAlive && !this.isPaused && !isTooShort ? Math.max(0, this.playbackRate) : 0;
    if (rate !== this.anchor.rate) this.anchor = { clockMs: this.now(), seconds: this.seconds, rate };
  }

  /** A seek that the page asks for. */
  seek(seconds: number): void {
    const wanted = this.hasMetadata ? Math.max(0, Math.min(seconds, this.length)) : seconds;
    native.currentTime.set!.call(
      this.element,
      this.hasMetadata && Number.isFinite(seconds) ? this.within(wanted) : seconds,
    );
    this.told.clear();
    this.shownSeconds = wanted;
    this.anchor = { ...this.anchor, clockMs: this.now(), seconds: wanted };
    this.release();
  }

  play(): Promise<void> {
    if (this.isEnded) this.seek(0);
    return this.isHeld ? Promise.resolve() : native.play.value!.call(this.element);
  }

  pause(): void {
    if (this.isHeld) queueMicrotask(() => this.element.dispatchEvent(new Event('pause')));
    this.isHeld = false;
    native.pause.value!.call(this.element);
    this.anchor = { clockMs: this.now(), seconds: this.seconds, rate: 0 };
  }

  /** Does what is due at `stopMs`. Gives the events that the page is then owed. */
  async stop(): Promise<string[]> {
    const { element } = this;
    const isRangeEnd = this.rangeEndSeconds < Infinity;
    const isLoop = element.loop && !isRangeEnd;
    const seconds = isLoop ? 0 : isRangeEnd ? Math.max(this.seconds, this.rangeEndSeconds) : this.length;
    this.anchor = { clockMs: this.now(), seconds, rate: isLoop ? this.anchor.rate : 0 };
    if (isLoop) return ['seeking', 'timeupdate', 'seeked'];
    this.rangeEndSeconds = Infinity;
    if (this.isHeld) {
      this.isHeld = false;
      return ['timeupdate', 'pause', ...(isRangeEnd ? [] : ['ended'])];
    }
    const paused = new Promise((resolve) => element.addEventListener('pause', resolve, { once: true }));
    if (isRangeEnd) {
      // The browser must see the range end too, or it would pause at some later time.
      await this.catchUp();
      if (!this.isStuck && (await endsWithin(paused, RANGE_LIMIT_MS))) return [];
    }
    native.pause.value!.call(element);
    await endsWithin(paused, RANGE_LIMIT_MS);
    return isRangeEnd ? [] : ['ended'];
  }

  /** Waits, with a limit, until it is no longer loading. */
  async load(): Promise<void> {
    const loaded = async (): Promise<void> => {
      while (this.isLoading) await nextRendering();
    };
    if (!(await endsWithin(loaded(), WAIT_LIMIT_MS))) this.isLate = true;
  }

  /** Seeks the element to the clock's time, unknown to the page. */
  async catchUp(): Promise<void> {
    const { element, seconds } = this;
    if (element.seekable.length === 0 || element.seekable.end(0) === 0) return void (this.isStuck = true);
    const hasLooped = seconds < this.shownSeconds;
    this.shownSeconds = seconds;
    this.isSeeking = true;
    await this.show(seconds);
    if (element.loop && !this.isPaused && native.currentTime.get!.call(element) === 0) {
      // The browser has gone round too early.
      this.hold();
      await this.show(seconds);
    } else if (hasLooped) this.release();
    this.isSeeking = false;
  }

  /** Takes note of an event from the browser. Gives whether the page is to get it. */
  admits({ type }: Event): boolean {
    if (type === 'loadstart') this.hasBegunLoading = true;
    if (['seeked', 'emptied', 'error'].includes(type)) this.onSought?.();
    if (this.unasked[0] === type) return !this.unasked.shift();
    if (type === 'play') this.told.delete('playing');
    if (READY_EVENTS.includes(type)) return !this.told.has(type) && Boolean(this.told.add(type));
    return type !== 'ratechange' && type !== 'ended' && !(this.isSeeking && SEEK_EVENTS.includes(type));
  }

  private async show(seconds: number): Promise<void> {
    const { element } = this;
    await this.drawn;
    const sought = new Promise<void>((resolve) => (this.onSought = resolve));
    const hasPicture = 'videoWidth' in element && element.videoWidth !== 0;
    const presented =
      hasPicture && new Promise((resolve) => requestVideoFrameCallback.call(element, resolve));
    native.currentTime.set!.call(element, this.within(seconds));
    if (!(await endsWithin(sought, WAIT_LIMIT_MS))) this.isStuck = true;
    if (presented) await endsWithin(presented, PRESENTING_LIMIT_MS);
    if (this.isLoading) await this.load();
    // A sought frame reaches the screen by way of another thread.
    await nextRendering();
    if (hasPicture && isInSight(element))
      this.drawn = nextRendering().then(nextRendering).then(nextRendering);
  }

  private hold(): void {
    this.isHeld = true;
    this.unasked.push('pause');
    native.pause.value!.call(this.element);
  }

  private release(): void {
    if (!this.isHeld) return;
    this.isHeld = false;
    this.unasked.push('play');
    native.play.value!.call(this.element).catch(() => {});
  }

  /** Short of the very end, at which the browser would send `ended` by itself. */
  private within(seconds: number): number {
    return Math.max(0, Math.min(seconds + INTO_FRAME_SECONDS, this.length - INTO_FRAME_SECONDS));
  }

  /** The page has given it another source. */
  private reset(): void {
    this.playbackRate = this.defaultPlaybackRate;
    this.anchor = { clockMs: this.now(), seconds: 0, rate: 0 };
    this.hasBegunLoading = this.isHeld = this.isStuck = this.isLate = false;
    this.told.clear();
  }
}
