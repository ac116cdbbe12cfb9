import { css, html, nothing, type TemplateResult } from 'lit';
import { clockText, parseDurationMs, secondsText } from '../../deck/timing/time-text';
import type { Editor } from '../core/editor';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import type { TimingState } from './timing-state';
import { Track } from './track';

const ZOOM_STEP = 1.6;

/** The timeline panel: a row of controls over the track. */
export class TimelinePanel extends EditorElement {
  static override styles = [
    controls,
    css`
      .bar {
        flex-wrap: wrap;
        gap: 2px;
        padding: 6px 12px 2px 8px;
      }
      .time {
        min-width: 104px;
        margin: 0 6px;
        font-variant-numeric: tabular-nums;
        white-space: nowrap;
      }
      hr {
        height: 16px;
        margin: 0 6px;
        border: 0;
        border-left: 1px solid var(--line);
      }
      label {
        margin-left: 6px;
        white-space: nowrap;
      }
      input {
        width: 68px;
        text-align: right;
      }
      .file {
        max-width: 180px;
        margin-left: 6px;
      }
      impresario-track {
        display: block;
      }
    `,
  ];
  readonly track: Track;

  constructor(
    editor: Editor,
    private readonly state: TimingState,
  ) {
    super(editor);
    this.track = new Track(editor, state);
  }

  protected override watches(): Signal[] {
    return [...super.watches(), this.state.changed];
  }

  private renderField(): TemplateResult {
    const { state } = this;
    const { pickedCueIndex } = state;
    const picked = state.timeline.cues[pickedCueIndex ?? -1];
    const slides = state.chosenSlides();
    const [first, second] = picked ? [picked] : slides;
    const isMixed = !picked && slides.some((slide) => slide.durationMs !== first!.durationMs);
    const text = first && !isMixed ? secondsText(first.durationMs) : '';
    const many = this.editor.selection.keys.length ? `each of ${slides.length} slides` : 'every slide';
    const whose = picked
      ? `substep ${picked.substep}`
      : second
        ? many
        : first
          ? `slide ${first.stepIndex + 1}`
          : 'a slide that does not play';
    const onChange = ({ target }: Event): void => {
      const field = target as HTMLInputElement;
      const typed = field.value.trim();
      field.value = text;
      this.attempt(() => {
        if (picked) state.retime('Set duration', new Map([[pickedCueIndex!, parseDurationMs(typed)]]));
        else state.setSlides(slides, typed ? parseDurationMs(typed) : undefined);
      });
    };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === 'Escape') (event.target as HTMLInputElement).value = text;
    };
    return html`<label class="row muted">
      Duration of ${whose}
      <input
        style="color:var(--text)"
        title="Seconds, or m:ss. Empty takes the duration away."
        .value=${text}
        placeholder=${isMixed ? 'Mixed' : ''}
        ?disabled=${!first}
        @change=${onChange}
        @keydown=${onKey}
        @focus=${({ target }: Event) => (target as HTMLInputElement).select()}
      />s
    </label>`;
  }

  override render(): TemplateResult {
    const { playheadMs, timeline, narration } = this.state;
    const zoom = (label: string, name: 'minus' | 'plus' | 'fit', factor?: number): TemplateResult =>
      html`<button class="tool" title=${label} aria-label=${label} @click=${() => this.track.zoom(factor)}>
        ${icon(name)}
      </button>`;
    return html`<div class="row bar" role="group" aria-label="Timeline">
        ${this.actionButton('play-from-start')}${this.actionButton('play-from-here')}
        <span class="time"
          ><span class="muted">${clockText(Math.min(playheadMs, timeline.totalMs), 1)} /</span>
          <b title="Total">${clockText(timeline.totalMs, 1)}</b></span
        >
        <hr />
        ${this.renderField()}
        <span class="grow"></span>
        ${this.actionButton('rehearse', 'quiet')}${this.actionButton('tap-out', 'quiet')}
        ${narration ? html`<span class="file clip muted">${narration.file.name}</span>${this.actionButton('remove-narration')}` : nothing}
        ${narration ? nothing : this.actionButton('add-narration', 'quiet')}
        <hr />
        ${['export-cue-sheet', 'import-cue-sheet', 'make-self-playing', 'copy-play-script', 'recording-mode'].map((id) => this.actionButton(id))}
        <hr />
        ${zoom('Zoom the timeline out', 'minus', 1 / ZOOM_STEP)}${zoom('Zoom the timeline in', 'plus', ZOOM_STEP)}${zoom('Fit the timeline', 'fit')}
      </div>
      ${this.track}`;
  }
}

define('impresario-timeline', TimelinePanel);
