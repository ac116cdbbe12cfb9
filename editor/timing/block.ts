import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { MAX_DURATION_MS } from '../../deck/time-text';
import { secondsText } from '../../deck/time-text';
import { icon } from '../ui/icons';
import type { TimingState } from './timing-state';

/** How the track wants a block drawn, and what it does with its input. */
export interface BlockView {
  readonly pxPerMs: number;
  readonly isSelected: boolean;
  /** Under the playhead. Only this block and its edge are tab stops; the arrow keys reach the others. */
  readonly isCurrent: boolean;
  thumbnail(): TemplateResult;
  /**
   * On the press, and not on the click. A press ends the typing of a duration, which shifts the blocks, so the release
   * may be on another one.
   */
  onPick(event: MouseEvent): void;
  onDoubleClick(): void;
  onKey(event: KeyboardEvent): void;
  onEdgeDown(event: PointerEvent): void;
  onEdgeKey(event: KeyboardEvent): void;
}

const NARROW_PX = 34;
/** From here up a slide's thumbnail has its title beside it. Below, it has the number and the time under it. */
const WIDE_PX = 150;
/** An edge may cover this much of a block, so that a thin one can still be clicked. */
const EDGE_SHARE = 0.25;

const seconds = (ms: number): string => `${secondsText(ms, 2)} s`;

/** One cue on the track, with the handle at its end. */
export function renderBlock(state: TimingState, index: number, view: BlockView): TemplateResult {
  const { pxPerMs, isCurrent } = view;
  const { cues } = state.timeline;
  const cue = cues[index]!;
  const next = cues[index + 1];
  const { substep, startMs, durationMs, moveMs, waits } = cue;
  const slideCue = cues[index - substep]!;
  const continued = Boolean(next?.substep);
  // A move goes on under the slide's substeps.
  const movingMs = Math.max(0, slideCue.startMs + slideCue.moveMs - startMs);
  const short = movingMs > durationMs && !continued && !waits;
  const widthPx = durationMs * pxPerMs;
  const narrow = widthPx < NARROW_PX;
  const hasThumbnail = !substep && !narrow;
  const stacked = hasThumbnail && widthPx < WIDE_PX;
  const number = cue.stepIndex + 1;
  const name = substep ? `Substep ${substep} of slide ${number}` : `Slide ${number}`;
  const title = state.titleOf(cue);
  const facts = [
    `${name}, ${title}: ${seconds(durationMs)}`,
    moveMs &&
      moveMs <= durationMs &&
      `Moves for ${seconds(moveMs)}, holds for ${seconds(durationMs - moveMs)}`,
    short && `Shorter than its move of ${seconds(slideCue.moveMs)}, so the camera never arrives`,
    waits && 'Waits for a key when played live',
    cue.source === 'queue' && 'Set by play(ms) in the page’s script',
  ].filter(Boolean);
  const looks = {
    block: true,
    joined: substep > 0,
    continued,
    short,
    narrow,
    stacked,
    picked: index === state.pickedCueIndex,
  };
  const reach = (ms: number): string => `min(var(--reach), ${Math.max(1, ms * pxPerMs * EDGE_SHARE)}px)`;
  return html`<button
      class=${classMap(looks)}
      .style=${`left:${startMs * pxPerMs}px;width:${Math.max(2, widthPx - (continued ? -1 : 2))}px`}
      data-cue=${index}
      title=${facts.join('\n')}
      aria-label=${facts.join('. ')}
      aria-pressed=${view.isSelected}
      tabindex=${isCurrent ? 0 : -1}
      @mousedown=${(event: MouseEvent) => event.button === 0 && view.onPick(event)}
      @click=${(event: MouseEvent) => event.detail === 0 && view.onPick(event)}
      @dblclick=${view.onDoubleClick}
      @keydown=${view.onKey}
    >
      ${hasThumbnail ? view.thumbnail() : nothing}
      <span class="words"
        ><span class="clip"
          >${substep ? nothing : stacked ? html`<b data-number=${number}></b>` : html`<b>${number}</b>`}
          ${narrow || stacked ? nothing : title}</span
        >
        <span class="row ${short ? 'warn' : 'muted'}"
          >${short ? icon('warning') : waits ? icon('pause') : nothing}${narrow ? nothing : seconds(durationMs)}</span
        > </span
      ><i></i><i class="move" .style=${`width:${movingMs * pxPerMs}px`}></i>
    </button>
    <div
      class="edge"
      .style=${`left:${(startMs + durationMs) * pxPerMs - 1}px;--before:${reach(durationMs)};--after:${reach(next?.durationMs ?? MAX_DURATION_MS)}`}
      role="slider"
      title="Drag to retime; with Alt, later slides stay"
      aria-label="End of ${name.toLowerCase()}"
      aria-valuemax=${MAX_DURATION_MS / 1000}
      aria-valuenow=${durationMs / 1000}
      aria-valuetext=${seconds(durationMs)}
      tabindex=${isCurrent ? 0 : -1}
      @pointerdown=${view.onEdgeDown}
      @keydown=${view.onEdgeKey}
    ></div>`;
}
