import type { Look, Mover } from './mover';
import { endsWithin, nextRendering, type Realm } from './real-time';
import type { Scopes } from './scopes';
import { isOutOfSight } from './visibility';

/** Lands inside a video's frame rather than on its edge, which containers round to a millisecond. */
const INTO_FRAME_SECONDS = 0.001;
const WAIT_LIMIT_MS = 15_000;
const RATE_PROPERTIES = ['playbackRate', 'defaultPlaybackRate'] as const;

const native = Object.getOwnPropertyDescriptors(HTMLMediaElement.prototype);

interface Track {
  /** Where the clock has got to in it. The element is sought there once for each frame. */
  seconds: number;
  /** The rates that the page believes in. The real ones are 0. */
  playbackRate: number;
  defaultPlaybackRate: number;
  isBehind: boolean;
  /** Set during a seek of the clock's own. */
  onSought?: () => void;
}

function isPlaying(media: HTMLMediaElement): boolean {
  return !media.paused && !media.ended && !media.error;
}

function isLoading(media: HTMLMediaElement): boolean {
  const isWanted = !media.paused || media.autoplay;
  const isComing = media.networkState === media.NETWORK_LOADING || media.readyState > media.HAVE_NOTHING;
  return (
    !media.error && (media.seeking || (isWanted && isComing && media.readyState < media.HAVE_CURRENT_DATA))
  );
}

/** `<video>` and `<audio>`. They play at a rate of 0, so the page gets its usual events, and the clock seeks them. */
export class Media implements Mover {
  readonly nextEndMs = Infinity;
  /** Those that were played with sound, and those that could not be moved. */
  readonly audible = new Set<HTMLMediaElement>();
  readonly stuck = new Set<HTMLMediaElement>();
  private readonly tracks = new Map<HTMLMediaElement, Track>();
  private playing: HTMLMediaElement[] = [];

  constructor(private readonly scopes: Scopes) {}

  get isRunning(): boolean {
    return this.playing.length > 0;
  }

  install(realm: Realm): void {
    const trackOf = (media: HTMLMediaElement): Track => this.track(media);
    const { prototype } = realm.HTMLMediaElement;
    for (const name of RATE_PROPERTIES) {
      Object.defineProperty(prototype, name, {
        get(this: HTMLMediaElement) {
          return trackOf(this)[name];
        },
        set(this: HTMLMediaElement, rate: number) {
          trackOf(this)[name] = Number(rate);
        },
      });
    }
    Object.defineProperty(prototype, 'currentTime', {
      get(this: HTMLMediaElement) {
        return trackOf(this).seconds;
      },
      set(this: HTMLMediaElement, seconds: number) {
        native.currentTime.set!.call(this, seconds);
        Object.assign(trackOf(this), { seconds: native.currentTime.get!.call(this), isBehind: false });
      },
    });
    prototype.play = function (this: HTMLMediaElement) {
      const track = trackOf(this);
      if (this.ended) track.seconds = 0;
      return native.play.value!.call(this);
    };
    realm.addEventListener(
      'loadstart',
      ({ target }) => 'paused' in target! && trackOf(target as HTMLMediaElement),
      true,
    );
  }

  survey(): boolean {
    for (const media of this.scopes.find<HTMLMediaElement>('video, audio')) this.track(media);
    this.playing = [...this.tracks.keys()].filter((media) => isPlaying(media) && !this.stuck.has(media));
    return false;
  }

  move(fromMs: number, toMs: number): boolean {
    for (const media of this.playing) {
      const track = this.track(media);
      if (!media.muted && media.volume > 0) this.audible.add(media);
      const seconds = track.seconds + ((toMs - fromMs) / 1000) * track.playbackRate;
      const length = media.duration || Infinity;
      track.seconds = media.loop ? (seconds + 1e-6) % length : Math.min(seconds, length);
      track.isBehind = true;
    }
    return false;
  }

  looks(): Look[] {
    return [...this.tracks].map(([media, { seconds }]) => ({
      element: media,
      state: seconds.toFixed(4),
      reason: 'a video',
    }));
  }

  /** Brings each element to the clock's time and waits until it shows that. Gives whether the picture can have changed. */
  async catchUp(): Promise<boolean> {
    let shows = false;
    for (const [media, track] of this.tracks) {
      if (this.stuck.has(media) || !(track.isBehind || isLoading(media))) continue;
      const isDone = await endsWithin(this.seek(media, track), WAIT_LIMIT_MS);
      if (!isDone) this.stuck.add(media);
      // The page may be copying the video to a canvas, but then its callback counts as a change.
      shows ||= media.localName === 'video' && !isOutOfSight(media);
    }
    // A sought frame reaches the screen by way of another thread.
    if (shows) await nextRendering();
    return shows;
  }

  private async seek(media: HTMLMediaElement, track: Track): Promise<void> {
    const loaded = async (): Promise<void> => {
      while (isLoading(media) && !this.stuck.has(media)) await nextRendering();
    };
    await loaded();
    if (!track.isBehind || media.readyState === media.HAVE_NOTHING || media.error) return;
    track.isBehind = false;
    if (media.seekable.length === 0 || media.seekable.end(0) === 0) return void this.stuck.add(media);
    const sought = new Promise<void>((resolve) => (track.onSought = resolve));
    const lastSeconds = media.duration - (media.loop ? INTO_FRAME_SECONDS : 0);
    native.currentTime.set!.call(media, Math.min(track.seconds + INTO_FRAME_SECONDS, lastSeconds));
    await sought;
    await loaded();
  }

  private track(media: HTMLMediaElement): Track {
    const known = this.tracks.get(media);
    if (known) return known;
    const track: Track = {
      seconds: native.currentTime.get!.call(media),
      playbackRate: 1,
      defaultPlaybackRate: 1,
      isBehind: false,
    };
    this.tracks.set(media, track);
    for (const name of RATE_PROPERTIES) native[name].set!.call(media, 0);
    const onEvent = (event: Event): void => {
      if (event.type === 'emptied') track.seconds = 0;
      if (!track.onSought) return;
      // The page did not ask for this seek.
      if (event.type.startsWith('seek')) event.stopImmediatePropagation();
      if (event.type === 'seeking') return;
      track.onSought();
      track.onSought = undefined;
    };
    for (const name of ['seeking', 'seeked', 'emptied', 'error']) media.addEventListener(name, onEvent, true);
    return track;
  }
}
