import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { clockText, parseDurationMs, secondsText } from '../../deck/time-text';
import type { TimingEdits } from '../../deck/timing/retime';
import { applyTiming } from '../../deck/timing/source-timeline';
import { waitEdits } from '../../deck/timing/waits';
import { clipName } from '../clips/clip-files';
import type { Editor } from '../core/editor';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { TextFields } from '../ui/text-fields';
import { clipFault } from './clip-lanes';
import { sortEdits, type TimingState } from './timing-state';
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
      input[type='text'] {
        width: 68px;
        color: var(--text);
        text-align: right;
      }
      .file {
        max-width: 180px;
        margin-left: 6px;
      }
      [role='switch'] {
        position: relative;
        width: 24px;
        height: 14px;
        margin-left: 6px;
        border-radius: 7px;
        background: radial-gradient(circle, var(--panel) 4.5px, #0000 5.5px) 0 / 14px no-repeat var(--muted);
        appearance: none;
        cursor: pointer;
        transition: background 0.1s;
      }
      [role='switch']:checked {
        background-color: var(--accent-text);
        background-position: 100%;
      }
      [role='switch']:focus-visible {
        outline-offset: 2px;
      }
      impresario-track {
        display: block;
      }
    `,
  ];
  readonly track: Track;
  readonly #fields = new TextFields(this.editor, () => this.requestUpdate());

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

  #renderField(): TemplateResult {
    const { state } = this;
    const { pickedCueIndex } = state;
    const picked = state.timeline.cues[pickedCueIndex ?? -1];
    const slides = state.chosenSlides();
    const [first, second] = picked ? [picked] : slides;
    const many = this.editor.selection.keys.length ? `each of ${slides.length} slides` : 'every slide';
    const whose = picked
      ? `substep ${picked.substep}`
      : second
        ? many
        : first
          ? `slide ${first.stepIndex + 1}`
          : 'a slide that does not play';
    const editsFor = (text: string, remark?: (sentence: string) => void): TimingEdits => {
      const ms = text ? parseDurationMs(text, { onRemark: (words) => remark?.(`${words}.`) }) : undefined;
      return picked ? state.substepEdits(pickedCueIndex!, ms) : state.slideEdits(slides, ms);
    };
    const input = this.#fields.text({
      name: 'timeline-duration',
      label: 'Set duration',
      keepsFocus: true,
      title: 'Seconds, or m:ss. Empty takes the duration away.',
      keys: slides.map((slide) => state.stepOf(slide).key),
      texts: (picked ? [picked] : slides).map(({ durationMs }) => secondsText(durationMs)),
      whyFixed: first ? null : 'A slide that does not play has no duration.',
      applyTo: (deck, text, remark) => applyTiming(deck, sortEdits(deck, editsFor(text, remark)).writable),
      commit: (text) => state.commit('Set duration', editsFor(text)),
    });
    return html`<label class="row muted">Duration of ${whose} ${input}s</label>`;
  }

  #renderWait(): TemplateResult {
    const { state } = this;
    const indexes = state.chosenCueIndexes();
    const waits = indexes.length > 0 && indexes.every((index) => state.timeline.cues[index]!.waits);
    const onChange = (): void => {
      this.attempt(() =>
        state.commit('Wait for a key', waitEdits(state.deck, state.timeline, indexes, !waits)),
      );
      this.requestUpdate();
    };
    return html`<label
      class="row muted"
      title="Live playback stays on the selected slide or substep until a key or a click. A video does not wait."
    >
      <input
        type="checkbox"
        role="switch"
        .checked=${live(waits)}
        ?disabled=${indexes.length === 0}
        @change=${onChange}
      />Wait for a key
    </label>`;
  }

  #renderTalkClip(): TemplateResult | typeof nothing {
    const { talkClip } = this.state;
    if (!talkClip) return this.actionButton('add-narration', 'quiet');
    const name = clipName(talkClip.src);
    const fault = clipFault(this.state, talkClip);
    const remark = fault && `${name} ${fault}`;
    return html`${remark ? html`<span class="row warn" role="img" aria-label=${remark} title=${remark}>${icon('warning')}</span>` : nothing}
      <span class="file clip muted">${name}</span>${this.actionButton('remove-narration')}`;
  }

  override render(): TemplateResult {
    const { playheadMs, timeline } = this.state;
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
        ${this.#renderField()}${this.#renderWait()}
        <span class="grow"></span>
        ${this.actionButton('rehearse', 'quiet')}${this.actionButton('tap-out', 'quiet')}
        ${this.actionButton('record-voice', 'quiet')}${this.#renderTalkClip()}
        <hr />
        ${['export-cue-sheet', 'import-cue-sheet', 'make-self-playing', 'copy-play-script', 'recording-mode'].map((id) => this.actionButton(id))}
        <hr />
        ${zoom('Zoom the timeline out', 'minus', 1 / ZOOM_STEP)}${zoom('Zoom the timeline in', 'plus', ZOOM_STEP)}${zoom('Fit the timeline', 'fit')}
      </div>
      ${this.track}`;
  }
}

define('impresario-timeline', TimelinePanel);
