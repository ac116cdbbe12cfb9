import { rangeEndOf } from './media-range';
import { endsWithin, nextRendering } from './real-time';

/** Lands inside a video's frame rather than on its edge, which containers round to a millisecond. */
const INTO_FRAME_SECONDS = 0.001;
const SHORTEST_LOOP_SECONDS = 0.01;
const WAIT_LIMIT_MS = 15_000;
/** The browser looks four times a second whether a range has ended. */
const RANGE_LIMIT_MS = 2000;
const SEEK_EVENTS = ['seeking', 'waiting', 'timeupdate', 'seeked'];
const READY_EVENTS = ['canplay', 'canplaythrough', 'playing'];

export const MEDIA_EVENTS = [
  ...SEEK_EVENTS,
  ...READY_EVENTS,
  ...['loadstart', 'loadedmetadata', 'emptied', 'error', 'play', 'pause', 'ratechange', 'volumechange'],
];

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
  private onSought?: () => void;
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
    return networkState === element.NETWORK_IDLE && !element.paused && readyState < element.HAVE_FUTURE_DATA;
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
    const isAlive = hasMetadata && !element.error && element.ownerDocument.defaultView !== null;
    const isTooShort = element.loop && this.length < SHORTEST_LOOP_SECONDS;
    const rate = isAlive && !element.paused && !isTooShort ? Math.max(0, this.playbackRate) : 0;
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
    const sought = new Promise<void>((resolve) => (this.onSought = resolve));
    this.shownSeconds = seconds;
    native.currentTime.set!.call(element, this.within(seconds));
    if (!(await endsWithin(sought, WAIT_LIMIT_MS))) this.isStuck = true;
    this.onSought = undefined;
    if (this.isLoading) await this.load();
  }

  /** Takes note of an event from the browser. Gives whether the page is to get it. */
  admits({ type }: Event): boolean {
    if (type === 'loadstart') this.hasBegunLoading = true;
    if (type === 'play') this.told.delete('playing');
    const isOwnSeek = this.onSought !== undefined;
    if (['seeked', 'emptied', 'error'].includes(type)) this.onSought?.();
    if (READY_EVENTS.includes(type)) return !this.told.has(type) && Boolean(this.told.add(type));
    return type !== 'ratechange' && !(isOwnSeek && SEEK_EVENTS.includes(type));
  }

  /** Short of the very end, at which the browser would send `ended` by itself. */
  private within(seconds: number): number {
    return Math.max(0, Math.min(seconds + INTO_FRAME_SECONDS, this.length - INTO_FRAME_SECONDS));
  }

  /** The page has given it another source. */
  private reset(): void {
    this.playbackRate = this.defaultPlaybackRate;
    this.anchor = { clockMs: this.now(), seconds: 0, rate: 0 };
    this.hasBegunLoading = this.isStuck = this.isLate = false;
    this.told.clear();
  }
}
