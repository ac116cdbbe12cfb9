import { InputError, messageOf } from '../../deck/input-error';

export const MICROPHONE_ICON = 'M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5.5 11a6.5 6.5 0 0 0 13 0M12 17.5V21';

/** What a call does to a voice makes a recording of it dull, and its level waver. */
const UNPROCESSED = {
  echoCancellation: false,
  noiseSuppression: false,
  autoGainControl: false,
  channelCount: 1,
};
/** The meter runs from this far below full scale. */
const METER_RANGE_DB = 60;
const METER_SAMPLES = 4096;

const REFUSED =
  'The browser was not allowed to use the microphone. Allow it in the address bar, or in the system’s privacy settings, and try again.';
const REASONS: Record<string, string> = {
  NotAllowedError: REFUSED,
  SecurityError: REFUSED,
  NotSupportedError: REFUSED,
  NotFoundError: 'No microphone was found. Connect one, and try again.',
  NotReadableError: 'The microphone could not be opened. Another program may be using it.',
};

/** The microphone while it is on. */
export class Microphone {
  readonly #context = new AudioContext();
  readonly #analyser = new AnalyserNode(this.#context, { fftSize: METER_SAMPLES });
  readonly #samples = new Float32Array(METER_SAMPLES);

  private constructor(readonly stream: MediaStream) {
    this.#context.createMediaStreamSource(stream).connect(this.#analyser);
  }

  /** Asks for the microphone. Throws an error that says why it cannot be had, and what to do. */
  static async open(): Promise<Microphone> {
    if (!isSecureContext) {
      throw new InputError(
        'A browser gives the microphone only to a page on https or localhost. Open the deck with “impresario edit”.',
      );
    }
    if (!navigator.mediaDevices?.getUserMedia || !window.MediaRecorder)
      throw new InputError('This browser cannot record from a microphone.');
    const stream = await navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED }).catch((error: Error) => {
      throw new InputError(REASONS[error.name] ?? `The microphone could not be opened: ${messageOf(error)}`);
    });
    return new Microphone(stream);
  }

  get track(): MediaStreamTrack {
    return this.stream.getAudioTracks()[0]!;
  }

  /** The loudest of the last moment, from 0 for silence to 1 for full scale, on a scale of decibels. */
  level(): number {
    this.#analyser.getFloatTimeDomainData(this.#samples);
    const peak = this.#samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    return Math.max(0, Math.min(1, 1 + (20 * Math.log10(peak)) / METER_RANGE_DB));
  }

  close(): void {
    this.track.stop();
    void this.#context.close();
  }
}
