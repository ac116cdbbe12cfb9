import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { type NarrationClip, overrunMs } from '../../deck/timing/narration';
import { secondsText } from '../../deck/time-text';
import { clipName } from '../clips/clip-files';
import { drawWaveform } from '../clips/sound';
import { icon } from '../ui/icons';
import type { TimingState } from './timing-state';

/** The part of the track that is in sight. */
export interface LaneView {
  readonly pxPerMs: number;
  readonly leftPx: number;
  readonly widthPx: number;
  /** On the press, as for a block. */
  onClipPick(cueIndex: number, event: MouseEvent): void;
  onWaveformDown(event: PointerEvent): void;
}

const NAMED_PX = 60;

/** What is wrong with a clip, in words that follow its name. */
export function clipFault(state: TimingState, clip: NarrationClip): string | undefined {
  const sound = state.clipFiles.known(clip.src);
  if (sound === 'missing') return 'is missing, or is no sound that this browser plays';
  const overMs = sound ? overrunMs(clip, sound.lengthMs) : 0;
  return overMs ? `is ${secondsText(overMs, 1)} s too long, and fades out` : undefined;
}

function renderClip(state: TimingState, clip: NarrationClip, view: LaneView): TemplateResult {
  const { src, startMs, endMs, cueIndex } = clip;
  const sound = state.clipFiles.known(src);
  const lengthMs = (typeof sound === 'object' && sound.lengthMs) || Infinity;
  const leftPx = startMs * view.pxPerMs;
  const widthPx = Math.max(2, Math.min(lengthMs * view.pxPerMs, (endMs - startMs) * view.pxPerMs - 2));
  const hiddenPx = Math.max(0, view.leftPx - leftPx);
  const fault = clipFault(state, clip);
  const name = clipName(src);
  const label = `Waveform of ${name}${fault ? `, which ${fault}` : ''}`;
  return html`<div
    class=${classMap({ voice: true, missing: sound === 'missing', over: Boolean(fault) })}
    .style=${`left:${leftPx}px;width:${widthPx}px`}
    role="img"
    aria-label=${label}
    title="${name} ${fault ?? (lengthMs < Infinity ? `(${secondsText(lengthMs, 1)} s)` : '')}"
    data-cue=${cueIndex}
    @mousedown=${(event: MouseEvent) => event.button === 0 && view.onClipPick(cueIndex, event)}
  >
    <canvas
      data-src=${src}
      data-left=${hiddenPx}
      .style=${`left:${hiddenPx}px;width:${Math.max(0, Math.min(widthPx - hiddenPx, view.widthPx))}px`}
    ></canvas>
    ${widthPx >= NAMED_PX && !(typeof sound === 'object' && sound.peaks.length) ? html`<span class="clip">${name}</span>` : nothing}
    ${fault ? icon('warning') : nothing}
  </div>`;
}

/** A lane with each clip under its cue, and one for the root's. Neither is there when it would be empty. */
export function renderClipLanes(state: TimingState, view: LaneView): TemplateResult {
  const { leftPx, widthPx, pxPerMs } = view;
  const own = state.clips.filter(({ isRoot }) => !isRoot);
  const inSight = own.filter(
    ({ startMs, endMs }) => endMs * pxPerMs >= leftPx && startMs * pxPerMs <= leftPx + widthPx,
  );
  const { talkClip } = state;
  return html`${own.length ? html`<div class="voices">${inSight.map((clip) => renderClip(state, clip, view))}</div>` : nothing}
  ${
    talkClip
      ? html`<canvas
          class="talk"
          role="img"
          aria-label="Waveform of ${clipName(talkClip.src)}"
          data-src=${talkClip.src}
          data-left=${leftPx}
          .style=${`width:${widthPx}px`}
          @pointerdown=${view.onWaveformDown}
        ></canvas>`
      : nothing
  }`;
}

/** Draws the waveforms of what `renderClipLanes` gave. */
export function drawClipLanes(state: TimingState, lanes: ParentNode, pxPerMs: number): void {
  for (const canvas of lanes.querySelectorAll<HTMLCanvasElement>('canvas[data-src]')) {
    const sound = state.clipFiles.known(canvas.dataset.src!);
    if (typeof sound === 'object') drawWaveform(canvas, sound, Number(canvas.dataset.left), pxPerMs);
    else canvas.width = 0;
  }
}
