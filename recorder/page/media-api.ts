/** Gives the page the clock's view of its `<audio>` and `<video>` elements. */
import { beforeCall } from './before-call';
import { type MediaTrack, native } from './media-track';
import type { Realm } from './real-time';

export interface MediaHooks {
  /** The track of an element, up to date. */
  trackOf(element: HTMLMediaElement): MediaTrack;
  onCanvas(): void;
  onListener(type: string): void;
  requestVideoFrame(video: HTMLVideoElement, callback: VideoFrameRequestCallback): number;
  cancelVideoFrame(id: number): void;
}

function installTimes({ HTMLMediaElement: { prototype }, Event }: Realm, { trackOf }: MediaHooks): void {
  for (const name of ['playbackRate', 'defaultPlaybackRate'] as const) {
    Object.defineProperty(prototype, name, {
      get(this: HTMLMediaElement) {
        return trackOf(this)[name];
      },
      set(this: HTMLMediaElement, value: unknown) {
        const track = trackOf(this);
        const rate = Number(value);
        if (!Number.isFinite(rate)) throw new TypeError(`${name} must be a finite number`);
        if (rate !== track[name]) queueMicrotask(() => this.dispatchEvent(new Event('ratechange')));
        track[name] = rate;
        trackOf(this);
      },
    });
  }
  Object.defineProperty(prototype, 'currentTime', {
    get(this: HTMLMediaElement) {
      return trackOf(this).seconds;
    },
    set(this: HTMLMediaElement, seconds: unknown) {
      trackOf(this).seek(Number(seconds));
    },
  });
  Object.defineProperty(prototype, 'ended', {
    get(this: HTMLMediaElement) {
      return trackOf(this).isEnded;
    },
  });
  Object.defineProperty(prototype, 'paused', {
    get(this: HTMLMediaElement) {
      return trackOf(this).isPaused;
    },
  });
  Object.assign(prototype, {
    play(this: HTMLMediaElement) {
      return trackOf(this).play();
    },
    pause(this: HTMLMediaElement) {
      trackOf(this).pause();
    },
  });
}

/** An element outside the document sends its events nowhere else, so it is found when the page makes or uses it. */
function installFinders(realm: Realm, { trackOf }: MediaHooks): void {
  const { prototype } = realm.HTMLMediaElement;
  realm.Audio = new Proxy(realm.Audio, {
    construct: (Audio, args, target) => trackOf(Reflect.construct(Audio, args, target)).element,
  });
  realm.Document.prototype.createElement = new Proxy(realm.Document.prototype.createElement, {
    apply(create, document, args) {
      const element: Element = Reflect.apply(create, document, args);
      if (element instanceof realm.HTMLMediaElement) trackOf(element);
      return element;
    },
  });
  beforeCall(prototype, 'load', trackOf);
  for (const name of ['src', 'autoplay'] as const) {
    Object.defineProperty(prototype, name, {
      set(this: HTMLMediaElement, value: unknown) {
        native[name].set!.call(this, value as never);
        trackOf(this);
      },
    });
  }
}

export function installMediaApi(realm: Realm, hooks: MediaHooks): void {
  installTimes(realm, hooks);
  installFinders(realm, hooks);
  beforeCall(realm.HTMLCanvasElement.prototype, 'getContext', hooks.onCanvas);
  beforeCall(realm.OffscreenCanvas.prototype, 'getContext', hooks.onCanvas);
  beforeCall(realm.EventTarget.prototype, 'addEventListener', (_, [type]) => hooks.onListener(String(type)));
  Object.assign(realm.HTMLVideoElement.prototype, {
    requestVideoFrameCallback(this: HTMLVideoElement, callback: VideoFrameRequestCallback) {
      return hooks.requestVideoFrame(this, callback);
    },
    cancelVideoFrameCallback: hooks.cancelVideoFrame,
  });
}
