import { html, type TemplateResult } from 'lit';
import { Signal } from '../events/signal';
import { icon } from '../ui/icons';

/** A file in memory, or an address. */
type Source = Blob | string;

/** Plays until the sound ends or `signal` is aborted. Rejects where it cannot be played. */
async function play(source: Source, signal: AbortSignal): Promise<unknown> {
  const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve));
  if (typeof source === 'string') {
    const audio = new Audio(source);
    const ended = new Promise((resolve) => (audio.onended = resolve));
    return Promise.race([stopped, audio.play().then(() => ended)]).finally(() => audio.pause());
  }
  // A deck's Content Security Policy can forbid an element to play from memory, but not Web Audio.
  const context = new AudioContext();
  try {
    const node = new AudioBufferSourceNode(context, {
      buffer: await context.decodeAudioData(await source.arrayBuffer()),
    });
    node.connect(context.destination);
    if (!signal.aborted) node.start();
    return await Promise.race([stopped, new Promise((resolve) => (node.onended = resolve))]);
  } finally {
    void context.close();
  }
}

/** Lets the author listen to one clip at a time. */
export class Listening {
  readonly changed = new Signal();
  #playing?: { source: Source; stopper: AbortController };

  constructor(private readonly onFailure: (sentence: string) => void) {}

  stop(): void {
    this.#playing?.stopper.abort();
    this.#playing = undefined;
    this.changed.emit();
  }

  /** The button that plays and stops a clip. Whoever shows it watches `changed`. */
  button(source: Source, name: string): TemplateResult {
    const isPlaying = this.#playing?.source === source;
    return html`<button
      type="button"
      class="tool"
      title="Listen"
      aria-label="Listen to ${name}"
      aria-pressed=${isPlaying}
      @click=${() => (isPlaying ? this.stop() : this.#start(source, name))}
    >
      ${icon(isPlaying ? 'stop' : 'play')}
    </button>`;
  }

  async #start(source: Source, name: string): Promise<void> {
    this.#playing?.stopper.abort();
    const playing = (this.#playing = { source, stopper: new AbortController() });
    this.changed.emit();
    await play(source, playing.stopper.signal).catch(() =>
      this.onFailure(`This browser cannot play ${name}.`),
    );
    if (this.#playing === playing) this.stop();
  }
}
