import type { PlayedSound, PlayedSpan } from '../protocol';
import { beforeCall } from './before-call';
import type { Files } from './files';
import type { MediaTrack } from './media-track';
import { nameOf } from './names';
import type { Realm } from './real-time';

const SHORTEST_SPAN_MS = 0.01;

interface OpenSpan {
  span: PlayedSpan;
  anchor: MediaTrack['anchor'];
}

/** Notes, in the clock's time, what the page lets be heard. */
export class SoundLog {
  private readonly spans: PlayedSpan[] = [];
  private readonly open = new Map<MediaTrack, OpenSpan>();
  /** A span names its file by a place in here, since a `data:` address is long. */
  private readonly places = new Map<string, number>();
  /** What made sound that cannot be recorded, each with the first slide on which it did. */
  private readonly lost = new Map<string, string | undefined>();

  constructor(
    private readonly files: Files,
    private readonly now: () => number,
  ) {}

  install(realm: Realm): void {
    for (const { prototype } of [realm.AudioScheduledSourceNode, realm.AudioBufferSourceNode]) {
      beforeCall(prototype, 'start', ({ context }) => {
        if (context instanceof realm.AudioContext) this.lose('sound made with Web Audio is not recorded');
      });
    }
    beforeCall(realm.AudioContext.prototype, 'createMediaElementSource', () =>
      this.lose('media that passes through Web Audio is recorded without its effects'),
    );
    beforeCall(realm.SpeechSynthesis.prototype, 'speak', () => this.lose('speech synthesis is not recorded'));
  }

  /** Is to be called whenever something about a track can have changed. */
  note(track: MediaTrack): void {
    const { element, anchor } = track;
    const { preservesPitch } = element;
    const volume = element.muted || anchor.rate === 0 ? 0 : element.volume;
    const open = this.open.get(track);
    if (open?.anchor === anchor && open.span.volume === volume && open.span.preservesPitch === preservesPitch)
      return;
    const nowMs = this.now();
    if (open) open.span.endMs = nowMs;
    this.open.delete(track);
    if (volume === 0) return;
    const url = element.currentSrc;
    if (element.srcObject || this.files.isMediaSource(url))
      return this.lose('the sound of a stream that a script feeds is not recorded');
    if (!this.places.has(url)) this.places.set(url, this.places.size);
    const times = { startMs: nowMs, endMs: Infinity, offsetMs: track.seconds * 1000 };
    const span = { file: this.places.get(url)!, ...times, rate: anchor.rate, preservesPitch, volume };
    this.spans.push(span);
    this.open.set(track, { span, anchor });
  }

  /** What is heard between two times, counted from the first. What is playing now is taken to go on. */
  between(fromMs: number, toMs: number): PlayedSound {
    const spans = this.spans
      .map((span) => ({
        ...span,
        startMs: Math.max(span.startMs, fromMs) - fromMs,
        endMs: Math.min(span.endMs, toMs) - fromMs,
        offsetMs: span.offsetMs + Math.max(0, fromMs - span.startMs) * span.rate,
      }))
      .filter(({ startMs, endMs }) => endMs - startMs >= SHORTEST_SPAN_MS);
    return {
      files: [...this.places.keys()].map((url) => ({ url, name: nameOf(url) })),
      spans,
      warnings: [...this.lost].map(([what, slide]) => (slide ? `slide ${slide}: ${what}` : what)),
    };
  }

  private lose(what: string): void {
    if (!this.lost.has(what)) this.lost.set(what, document.querySelector('.step.active')?.id);
  }
}
