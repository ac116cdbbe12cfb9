/** Makes one clip of a text. Each sentence is spoken apart, which is how its time is known. */
import { createHash } from 'node:crypto';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../deck/input-error';
import { HAS_WORDS, sentencesOf } from '../../deck/timing/captions/sentences';
import type { SpokenSentence } from '../../deck/timing/captions/time';
import type { ClipNote } from '../../recorder/sound/clip-note';
import { evenOut } from '../../recorder/sound/loudness';
import { encodeWav } from '../../recorder/sound/wav';
import { installCommand } from '../../recorder/video/ffmpeg';
import { parseCount } from '../task/option-values';
import type { Task } from '../task/task';
import { commandEngine, parseCommand } from './engines/command';
import type { Engine } from './engines/engine';
import { systemEngine } from './engines/system';
import type { VoiceOptions } from './options';
import { MAX_CLIP_MS, type MonoSound, SoundReader } from './sound-reader';

const DEFAULT_TIMEOUT_SECONDS = 300;
const MAX_TIMEOUT_SECONDS = 3600;
const SLOWEST_RATE = 80;
const FASTEST_RATE = 450;
const SENTENCE_PAUSE_MS = 300;
const PARAGRAPH_PAUSE_MS = 550;
/** Samples below this share of a sentence's peak are silence, and silence this long within it is a pause. */
const SILENCE_SHARE = 0.005;
const LEAST_PAUSE_MS = 100;
/** Kept around a sentence, for the faint ends of its first and last sound. */
const MARGIN_MS = 20;

export function digest(...values: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(values)).digest('hex').slice(0, 8);
}

function parseRate(value: string | number | undefined): number | undefined {
  if (value === undefined) return undefined;
  const rate = Math.round(Number(value));
  if (rate >= SLOWEST_RATE && rate <= FASTEST_RATE) return rate;
  throw new InputError(
    `--rate must be words a minute, from ${SLOWEST_RATE} to ${FASTEST_RATE}, not "${value}"`,
  );
}

/** A sentence without the silence at its ends, and the samples with which it goes on after each pause. */
function trimmed({ samples, sampleRate }: MonoSound): { samples: Float32Array; resumptions: number[] } {
  const floor = SILENCE_SHARE * samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  const starts: number[] = [];
  let last = -Infinity;
  samples.forEach((sample, at) => {
    if (Math.abs(sample) <= floor) return;
    if (at - last > (LEAST_PAUSE_MS * sampleRate) / 1000) starts.push(at);
    last = at;
  });
  if (starts.length === 0) return { samples, resumptions: [] };
  const margin = Math.round((MARGIN_MS * sampleRate) / 1000);
  const first = Math.max(0, starts[0]! - margin);
  return {
    samples: samples.subarray(first, last + 1 + margin),
    resumptions: starts.slice(1).map((at) => at - first),
  };
}

export class Speaker {
  /** Whether the options say how to speak. If not, a clip in any voice will do. */
  readonly isChosen: boolean;
  private readonly engine: Engine | undefined;
  private readonly voice: string | undefined;
  private readonly rate: number | undefined;
  private readonly reader: SoundReader;

  /** Throws an `InputError` for options that cannot work. */
  constructor(
    options: VoiceOptions,
    private readonly scratchFolder: string,
    private readonly task: Task,
  ) {
    this.reader = new SoundReader(scratchFolder, task);
    const seconds = parseCount('--timeout', options.timeout, MAX_TIMEOUT_SECONDS) ?? DEFAULT_TIMEOUT_SECONDS;
    const terms = { signal: task.signal, timeoutMs: seconds * 1000 };
    const command = options.speak === undefined ? undefined : parseCommand(options.speak);
    this.engine = command ? commandEngine(command, terms) : systemEngine(terms);
    this.voice = options.voice === undefined ? undefined : String(options.voice).trim();
    this.rate = parseRate(options.rate);
    this.isChosen = [command, this.voice, this.rate].some((value) => value !== undefined);
    if (/^$|^[-?]|\0/.test(this.voice ?? 'none'))
      throw new InputError(`--voice: "${this.voice}" is no voice's name`);
    for (const name of ['voice', 'rate'] as const) {
      if (command && options[name] !== undefined && !command.some((word) => word.includes(`{${name}}`)))
        task.warn(`--${name} does nothing, since the command of --speak holds no {${name}}`);
    }
  }

  /** The same for any two calls that speak alike. */
  get voiceDigest(): string {
    return digest(this.engine?.identity, this.voice, this.rate);
  }

  /** Gives a WAV file. `onSentence` hears each sentence when it has been spoken. */
  async speak(
    text: string,
    lang: string | undefined,
    onSentence: (sentence: string) => void,
  ): Promise<Buffer> {
    const pieces: { start: number; samples: Float32Array }[] = [];
    const sentences: SpokenSentence[] = [];
    let sampleRate: number | undefined;
    let length = 0;
    for (const paragraph of text.split('\n').filter((line) => HAS_WORDS.test(line))) {
      for (const [place, sentence] of sentencesOf(paragraph, lang).entries()) {
        const sound = await this.speakSentence(sentence, lang, sampleRate);
        const perMs = (sampleRate = sound.sampleRate) / 1000;
        const { samples, resumptions } = trimmed(sound);
        const start = length && length + Math.round((place ? SENTENCE_PAUSE_MS : PARAGRAPH_PAUSE_MS) * perMs);
        const msAt = (sample: number): number => Math.round((start + sample) / perMs);
        length = start + samples.length;
        if (length / perMs > MAX_CLIP_MS)
          throw new InputError('they take more than an hour, which is the limit');
        pieces.push({ start, samples });
        sentences.push({
          text: sentence,
          startMs: msAt(0),
          endMs: msAt(samples.length),
          pausesMs: resumptions.map(msAt),
        });
        onSentence(sentence);
      }
    }
    const whole = new Float32Array(length);
    for (const { start, samples } of pieces) whole.set(samples, start);
    if (!evenOut(whole, sampleRate!)) this.task.warn(`${this.engine!.name} gave only silence for some notes`);
    const note: ClipNote = { text, lang: lang ?? '', voice: this.voiceDigest, sentences };
    return encodeWav(whole, sampleRate!, JSON.stringify(note));
  }

  private async speakSentence(
    text: string,
    lang: string | undefined,
    sampleRate?: number,
  ): Promise<MonoSound> {
    const { engine, voice, rate } = this;
    if (!engine)
      throw new InputError(
        `no voice was found: install one (${installCommand('espeak-ng')}) or give --speak`,
      );
    const path = join(this.scratchFolder, 'sentence.wav');
    await rm(path, { force: true });
    await engine.speak({ text, path, lang, voice, rate });
    if (!(await stat(path).catch(() => undefined))?.isFile())
      throw new InputError(`${engine.name} wrote no file`);
    const sound = await this.reader.read(path, 'a sentence', sampleRate);
    if (!sound) throw new InputError(`${engine.name} wrote a file that holds no sound`);
    return sound;
  }
}
