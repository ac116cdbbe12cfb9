import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { StepKey } from '../../deck/model/deck';
import { secondsText } from '../../deck/time-text';
import { Listening } from '../clips/listening';
import { drawWaveform } from '../clips/sound';
import { EditorElement } from '../core/editor-element';
import type { Editor } from '../core/editor';
import type { Signal } from '../events/signal';
import { bytesOf, download } from '../files/pickers';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { MICROPHONE_ICON } from './microphone';
import type { Take } from './take-store';
import type { TrimmedTake } from './trimmed-take';

/** A take, and what keeping it would do. */
export interface TakeRow extends TrimmedTake {
  /** Its slide, if that plays and can be written to. */
  readonly slide?: {
    readonly key: StepKey;
    readonly number: number;
    readonly title: string;
    readonly hasClip: boolean;
    /** False where it may be another slide than the take was recorded for. */
    readonly isSure: boolean;
  };
}

export interface TakeListOptions {
  /** Those to mark as newer than the others. */
  readonly latest: readonly TakeRow[];
  /** The slide that was just retaken, whose row gets the focus. */
  readonly focusKey?: StepKey;
  /** Called for each take whose facts the author's choice has changed. */
  onChange(take: Take): void;
  onRetake(key: StepKey): void;
}

/** Whether a take could go into the deck. Silence gives a slide its time, unless a clip has done so. */
export const canKeep = ({ slide, content }: TakeRow): boolean =>
  Boolean(slide) && (content === 'speech' || (content === 'silence' && !slide!.hasClip));

function remarkOn({ slide, content, take }: TakeRow): string {
  if (content === 'unreadable') return 'This browser cannot read it. Download it.';
  if (content === 'silence')
    return slide && !slide.hasClip ? 'Nothing was said: its time only' : 'Nothing was said';
  if (!slide) return 'Its slide is gone, or has no tag. It will wait.';
  if (!slide.isSure) return `Recorded for “${take.title}”. Is this the same slide?`;
  return slide.hasClip ? 'In place of its clip' : '';
}

/**
 * The takes to listen to and choose from: at most one for each slide, and at first its last with words. The choices
 * are noted on the takes, so they outlast a retake and a reload.
 */
export class TakeList extends EditorElement {
  static override styles = [
    controls,
    css`
      :host {
        min-width: 0;
      }
      ul {
        margin: 0;
        padding: 0;
      }
      li {
        min-height: 44px;
        border-top: 1px solid var(--line);
        font-variant-numeric: tabular-nums;
      }
      label {
        gap: 10px;
      }
      label span span {
        display: block;
      }
      canvas {
        flex: none;
        width: 64px;
        height: 22px;
        color: var(--accent-text);
      }
      .new {
        padding: 0 6px;
        border-radius: 8px;
        background: var(--accent-wash);
        color: var(--accent-text);
      }
      .length {
        min-width: 40px;
        text-align: right;
      }
    `,
  ];
  readonly #listening = new Listening((sentence) => this.editor.notices.show(sentence, { kind: 'error' }));
  readonly #bySlide = new Map<StepKey, TakeRow>();

  constructor(
    editor: Editor,
    private readonly rows: readonly TakeRow[],
    private readonly options: TakeListOptions,
  ) {
    super(editor);
    for (const row of rows.filter(canKeep)) {
      if (row.take.passedOverAtMs || !row.slide!.isSure) continue;
      const { key } = row.slide!;
      if (row.content === 'speech' || this.#bySlide.get(key)?.content !== 'speech')
        this.#bySlide.set(key, row);
    }
  }

  get chosen(): TakeRow[] {
    return [...this.#bySlide.values()];
  }

  protected override watches(): Signal[] {
    return [this.#listening.changed];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening.stop();
  }

  #toggle(row: TakeRow, rivals: readonly TakeRow[]): void {
    const { key } = row.slide!;
    if (this.#bySlide.get(key) === row) this.#bySlide.delete(key);
    else this.#bySlide.set(key, row);
    // Ticking a take settles which slide it belongs to.
    row.take.stepKey = key;
    for (const rival of rivals) {
      const { take } = rival;
      take.passedOverAtMs =
        rival === this.#bySlide.get(key) ? undefined : (take.passedOverAtMs ?? Date.now());
      this.options.onChange(take);
    }
    this.requestUpdate();
  }

  #renderRow(row: TakeRow): TemplateResult {
    const { slide, take, file, sound, content } = row;
    const isChosen = this.chosen.includes(row);
    const rivals = this.rows.filter((other) => slide && other.slide?.key === slide.key);
    const toggle = (): void => this.#toggle(row, rivals);
    const name = (slide ?? take).title + (rivals.length > 1 ? `, take ${rivals.indexOf(row) + 1}` : '');
    const save = async (): Promise<void> => download(file.name, await bytesOf(file), file.type);
    return html`<li class="row">
      <label class="row grow">
        <input type="checkbox" .checked=${live(isChosen)} ?disabled=${!canKeep(row)} @change=${toggle} />
        <span class="grow">
          <span class="clip">${slide ? html`<b>${slide.number}</b>` : nothing} ${name}</span>
          <span class="muted">${remarkOn(row)}</span>
        </span>
        ${this.options.latest.includes(row) ? html`<span class="new">New</span>` : nothing}
      </label>
      <canvas ?hidden=${content !== 'speech'}></canvas>
      <span class="length muted"
        >${content === 'unreadable' ? nothing : `${secondsText(sound.lengthMs, 1)} s`}</span
      >
      ${this.#listening.button(file, name)}
      <button
        type="button"
        class="tool"
        title="Retake"
        aria-label="Retake ${name}"
        ?disabled=${!slide}
        @click=${() => this.options.onRetake(slide!.key)}
      >
        ${icon(MICROPHONE_ICON)}
      </button>
      <button type="button" class="tool" title="Download" aria-label="Download ${name}" @click=${save}>
        ${icon('download')}
      </button>
    </li>`;
  }

  override render(): TemplateResult {
    return html`<ul aria-label="Takes">
      ${this.rows.map((row) => this.#renderRow(row))}
    </ul>`;
  }

  override firstUpdated(): void {
    this.renderRoot.querySelectorAll('canvas').forEach((canvas, index) => {
      const { sound } = this.rows[index]!;
      if (!canvas.hidden) drawWaveform(canvas, sound, 0, canvas.clientWidth / sound.lengthMs);
    });
    const retaken = this.rows.findLastIndex(({ slide }) => slide && slide.key === this.options.focusKey);
    this.renderRoot.querySelectorAll('li')[retaken]?.querySelector('button')?.focus();
  }
}

define('impresario-takes', TakeList);
