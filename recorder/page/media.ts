import type { Files } from './files';
import { isInSight } from './in-sight';
import { installMediaApi } from './media-api';
import { MEDIA_EVENTS, MediaTrack } from './media-track';
import type { Look, Mover } from './mover';
import { nameOf } from './names';
import { type Realm, realAddListener } from './real-time';
import type { Scopes } from './scopes';
import { SoundLog } from './sound-log';

const TIME_UPDATE_MS = 250;

interface FrameRequest {
  video: HTMLVideoElement;
  callback: VideoFrameRequestCallback;
}

/** Keeps every `<video>` and `<audio>` on the clock, in the document or not, and notes what they play. */
export class Media implements Mover {
  isRunning = false;
  readonly nextEndMs = Infinity;
  readonly sound: SoundLog;
  private readonly deferredSeconds = new WeakMap<MediaTrack, number>();
  private readonly tracks = new WeakMap<HTMLMediaElement, MediaTrack>();
  /** Those that are in a document or busy, each with its state at the last survey. */
  private readonly active = new Map<MediaTrack, string>();
  private readonly updatedMs = new WeakMap<MediaTrack, number>();
  /** The types of event that the page listens for anywhere. Sending others would only cost pictures. */
  private readonly listenedTypes = new Set<string>();
  private readonly seenEvents = new WeakSet<Event>();
  private readonly frameRequests = new Map<number, FrameRequest>();
  private readonly reportedSeconds = new WeakMap<HTMLVideoElement, number>();
  private lastRequestId = 0;
  /** Set once the page has a canvas, on which it may draw a video that cannot be seen itself. */
  private hasCanvas = false;

  constructor(
    private readonly scopes: Scopes,
    private readonly files: Files,
    private readonly now: () => number,
  ) {
    this.sound = new SoundLog(files, now);
    scopes.onRoot((root) => this.listen(root));
  }

  /** Those that were to be seen moving, and cannot be sought. */
  get stuck(): HTMLMediaElement[] {
    return this.all()
      .filter(({ isStuck, element }) => isStuck && element.localName === 'video')
      .map(({ element }) => element);
  }

  /** When `runDue` next has something to do. */
  get nextDueMs(): number {
    return Math.min(...this.all().map((track) => this.dueMsOf(track)));
  }

  install(realm: Realm): void {
    this.sound.install(realm);
    this.listen(realm);
    installMediaApi(realm, {
      trackOf: (element) => this.trackOf(element),
      onCanvas: () => (this.hasCanvas = true),
      onListener: (type) => this.listenedTypes.add(type),
      requestVideoFrame: (video, callback) => {
        this.frameRequests.set(++this.lastRequestId, { video, callback });
        return this.lastRequestId;
      },
      cancelVideoFrame: (id) => this.frameRequests.delete(id),
    });
  }

  survey(): boolean {
    for (const element of this.scopes.find<HTMLMediaElement>('video, audio'))
      if ('paused' in element) this.trackOf(element);
    let owesEvents = false;
    for (const [track, before] of this.active) {
      const { paused, isConnected, readyState, currentSrc } = this.trackOf(track.element).element;
      const state = [paused, isConnected, readyState > 0, currentSrc.length].join();
      owesEvents ||= state !== before;
      if (
        !isConnected &&
        paused &&
        state === before &&
        !track.isLoading &&
        track.element.localName === 'audio'
      )
        this.active.delete(track);
      else this.active.set(track, state);
    }
    this.requestVideoFrames();
    this.isRunning = this.all().some(
      (track) => track.anchor.rate > 0 && !track.isStuck && this.isWatched(track),
    );
    return owesEvents;
  }

  move(): boolean {
    return false;
  }

  looks(): Look[] {
    const behind = this.behind();
    return this.all()
      .filter(({ element }) => element.localName === 'video' || element.controls)
      .map((track) => ({
        element: track.element,
        seconds: behind.includes(track) ? track.seconds : track.shownSeconds,
      }))
      .map(({ element, seconds }) => ({
        element,
        state: [nameOf(element.currentSrc), seconds.toFixed(4), element.controls && element.paused].join(),
        reason: `the ${element.localName === 'video' ? 'video' : 'sound'} ${nameOf(element.currentSrc)}`,
      }));
  }

  /** Waits for what is loading, so that the page hears of it at the time at which it asked. Gives whether there was any. */
  async load(): Promise<boolean> {
    // A stream needs the page's timers in order to load.
    const loading = this.all().filter(
      (track) => track.isLoading && !this.files.isMediaSource(track.element.src),
    );
    await Promise.all(loading.map((track) => track.load()));
    return loading.length > 0;
  }

  /** Ends, loops or updates the element that is due first. Gives the script that tells the page, if that listens. */
  async runDue(): Promise<(() => void) | undefined> {
    const { nextDueMs } = this;
    const track = this.all().find((each) => this.dueMsOf(each) === nextDueMs)!;
    const { element } = track;
    this.updatedMs.set(track, this.now());
    const types = track.stopMs === nextDueMs ? await track.stop() : ['timeupdate'];
    this.trackOf(element);
    const heard = types.filter((type) => this.isListenedFor(element, type));
    if (heard.length === 0) return undefined;
    return () => heard.forEach((type) => element.dispatchEvent(new Event(type)));
  }

  /** Brings the videos that a script could draw on a canvas to the clock's time. */
  async catchUpForScript(): Promise<void> {
    if (this.hasCanvas) await this.seek();
  }

  /**
   * Brings what is watched to the clock's time, if that `isSeen`. Gives whether the picture can have changed. A seek
   * decodes from the last key frame on, so `defersSeeks` leaves to `seek` those that no script depends on.
   */
  async catchUp(isSeen: boolean, defersSeeks: boolean): Promise<boolean> {
    const behind = this.behind();
    if (behind.length === 0) return false;
    if (!isSeen) return true;
    if (!defersSeeks || behind.some((track) => this.isRead(track))) return (await this.seek(), true);
    const hasMoved = behind.some((track) => this.deferredSeconds.get(track) !== track.seconds);
    for (const track of behind) this.deferredSeconds.set(track, track.seconds);
    return hasMoved;
  }

  /** Whether a picture would have to wait for `seek`. */
  get isBehind(): boolean {
    return this.behind().length > 0;
  }

  async seek(): Promise<void> {
    await Promise.all(this.behind().map((track) => track.catchUp()));
  }

  private behind(): MediaTrack[] {
    return this.all().filter((track) => track.isBehind && this.isWatched(track));
  }

  /** Whether the page's script may depend on where the element has been sought to. */
  private isRead({ element }: MediaTrack): boolean {
    const hasCues = [...element.textTracks].some(({ mode }) => mode !== 'disabled');
    return (
      (hasCues && this.isListenedFor(element, 'cuechange')) ||
      (element.localName === 'video' && this.hasCanvas)
    );
  }

  private isWatched(track: MediaTrack): boolean {
    const { element } = track;
    return this.isRead(track) || ((element.localName === 'video' || element.controls) && isInSight(element));
  }

  private isListenedFor(element: HTMLMediaElement, type: string): boolean {
    const targets = type === 'cuechange' ? [...element.textTracks] : [element];
    return this.listenedTypes.has(type) || targets.some((target) => Reflect.get(target, `on${type}`));
  }

  private dueMsOf(track: MediaTrack): number {
    const { anchor, element, stopMs } = track;
    if (anchor.rate === 0 || !this.isListenedFor(element, 'timeupdate')) return stopMs;
    return Math.min(stopMs, Math.max(anchor.clockMs, this.updatedMs.get(track) ?? 0) + TIME_UPDATE_MS);
  }

  /** Has the callbacks of `requestVideoFrameCallback` run with the next animation frame, if their video has moved. */
  private requestVideoFrames(): void {
    for (const [id, { video, callback }] of this.frameRequests) {
      const track = this.trackOf(video);
      const hasMoved = track.anchor.rate > 0 || track.seconds !== this.reportedSeconds.get(video);
      if (!hasMoved || video.readyState < video.HAVE_CURRENT_DATA) continue;
      this.frameRequests.delete(id);
      requestAnimationFrame((nowMs) => {
        this.reportedSeconds.set(video, track.seconds);
        const { videoWidth: width, videoHeight: height } = video;
        const times = { mediaTime: track.seconds, presentationTime: nowMs, expectedDisplayTime: nowMs };
        callback(nowMs, { ...times, width, height, presentedFrames: id });
      });
    }
  }

  private all(): MediaTrack[] {
    return [...this.active.keys()];
  }

  private trackOf(element: HTMLMediaElement): MediaTrack {
    let track = this.tracks.get(element);
    if (!track) {
      this.tracks.set(element, (track = new MediaTrack(element, this.now)));
      this.listen(element);
    }
    if (!this.active.has(track)) this.active.set(track, '');
    track.sync();
    this.sound.note(track);
    return track;
  }

  /** Listens on the outermost target that an event passes, to be there before the page. */
  private listen(target: EventTarget): void {
    for (const type of MEDIA_EVENTS) realAddListener.call(target, type, this.onEvent, true);
  }

  private readonly onEvent = (event: Event): void => {
    const element = event.target as HTMLMediaElement;
    if (!event.isTrusted || !('networkState' in element) || this.seenEvents.has(event)) return;
    this.seenEvents.add(event);
    if (!this.trackOf(element).admits(event)) event.stopImmediatePropagation();
  };
}
