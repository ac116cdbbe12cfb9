/** What a video has beside the deck's pictures: narration, the deck's own sound, and captions. */
import { type Caption, captionsWithin, timeCaptions } from '../../deck/timing/captions/time';
import { narrationClips } from '../../deck/timing/narration';
import type { TimingDeck } from '../../deck/timing/timeline';
import { scriptsOfPage } from '../captions/page-scripts';
import type { DeckCopy } from '../capture/deck-copy';
import { collectDeckSound } from '../capture/deck-sound';
import type { Plan } from '../plan';
import { fpsOf, type VideoSettings } from '../settings';
import { deckSounds } from '../sound/deck-sounds';
import { SAMPLE_RATE } from '../sound/decode';
import { mix, type Sound, toSamples } from '../sound/mixer';
import { audioSound, checkAudio, clipSounds, loadClips } from '../sound/narration';
import type { FfmpegChooser } from '../video/ffmpeg';
import type { Ffmpeg } from '../video/ffmpeg-run';
import { PICTURE_ENCODERS } from '../video/formats';
import { TRACK_ENCODERS } from '../video/muxer';
import type { Accompaniment } from '../video/writer';

export interface TrackOptions extends VideoSettings {
  /** The narration's file. It begins with the talk, not with the first slide that is filmed. */
  audio?: string;
  /** Leaves out the deck's own sound and narration. */
  mute?: boolean;
  captions?: 'track' | 'burn';
  onWarning: (sentence: string) => void;
}

/** The first ffmpeg that can write the video, with sound or without. */
function ffmpegFor(
  chooser: FfmpegChooser,
  { format, captions }: TrackOptions,
  hasSound: boolean,
): Promise<Ffmpeg> {
  const encoders = [PICTURE_ENCODERS[format]];
  if (format === 'mp4' && captions === 'track') encoders.push(TRACK_ENCODERS.mp4.subtitles);
  if (format !== 'gif' && hasSound) encoders.push(TRACK_ENCODERS[format].sound);
  const name = { mp4: 'an MP4', webm: 'a WebM', gif: 'a GIF' }[format];
  return chooser.withEncoders(encoders, hasSound ? `${name} with sound` : name);
}

export class Tracks {
  /** In the video's time. */
  captions: Caption[] = [];
  private narration: Sound[] = [];

  private constructor(
    /** One that can write all that the options ask for. */
    readonly ffmpeg: Ffmpeg,
    private readonly chooser: FfmpegChooser,
    private readonly options: TrackOptions,
    private readonly scratchFolder: string,
  ) {}

  /** Throws an `InputError` for what can be seen to fail before a browser starts. */
  static async open(chooser: FfmpegChooser, options: TrackOptions, scratchFolder: string): Promise<Tracks> {
    const ffmpeg = await ffmpegFor(chooser, options, options.audio !== undefined);
    if (options.audio !== undefined) await checkAudio(ffmpeg, options.audio, scratchFolder);
    return new Tracks(ffmpeg, chooser, options, scratchFolder);
  }

  get hasDeckSound(): boolean {
    return !this.options.mute && this.options.format !== 'gif';
  }

  /** Loads the narration and times the captions, so that their warnings come before the long wait. */
  async prepare(lead: DeckCopy, deck: TimingDeck, plan: Plan): Promise<void> {
    const { ffmpeg, scratchFolder } = this;
    const { audio, captions, onWarning } = this.options;
    const { timeline } = plan.range;
    const source = {
      ...{ scratchFolder, onWarning, ffmpeg: async () => ffmpeg },
      download: (address: string, path: string) => lead.download(address, path),
    };
    const usesClips = audio === undefined && (this.hasDeckSound || captions !== undefined);
    const clips = usesClips ? await loadClips(narrationClips(deck, timeline), timeline, plan, source) : [];
    if (audio !== undefined) {
      const endsWithTalk = plan.slides.at(-1) === timeline.slides.at(-1);
      this.narration = [
        await audioSound(ffmpeg, audio, scratchFolder, plan, endsWithTalk ? onWarning : undefined),
      ];
    } else if (this.hasDeckSound) this.narration = await clipSounds(clips, timeline, plan, source);
    if (this.narration.length > 0) await ffmpegFor(this.chooser, this.options, true);

    if (captions === undefined) return;
    const timed = timeCaptions(timeline, await scriptsOfPage(lead), clips, onWarning);
    this.captions = captionsWithin(timed, plan.startMs, plan.lengthMs);
    if (this.captions.length === 0) onWarning('there are no captions, since these slides have no notes');
  }

  /** To be called after the last frame. */
  async finish(lead: DeckCopy, plan: Plan): Promise<Accompaniment> {
    const { scratchFolder, captions, options } = this;
    const spans = this.hasDeckSound ? await collectDeckSound(lead, scratchFolder, options.onWarning) : [];
    const sounds = [
      ...this.narration,
      ...(await deckSounds(this.ffmpeg, spans, scratchFolder, options.onWarning)),
    ];
    const ffmpeg = await ffmpegFor(this.chooser, options, sounds.length > 0);
    const channels = sounds.some(({ wav }) => wav.channels > 1) ? 2 : 1;
    const length = toSamples((plan.frames * 1000) / fpsOf(options.rate));
    const hasSubtitles = options.captions === 'track' && captions.length > 0;
    return {
      ffmpeg,
      sound:
        sounds.length > 0
          ? { sampleRate: SAMPLE_RATE, channels, chunks: mix(sounds, channels, length) }
          : undefined,
      subtitles: hasSubtitles ? captions : undefined,
    };
  }
}
