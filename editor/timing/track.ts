import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { type Cue } from '../../deck/timing/timeline';
import { MAX_DURATION_MS } from '../../deck/time-text';
import { clockText, secondsText } from '../../deck/time-text';
import { hasMod } from '../ui/keys';
import type { Editor } from '../core/editor';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { thumbnail } from '../thumbnails/thumbnail';
import { define } from '../ui/define';
import { controls } from '../ui/styles';
import { anglesOfPose } from '../view/viewport';
import { renderBlock } from './block';
import { drawClipLanes, type LaneView, renderClipLanes } from './clip-lanes';
import { followDrag } from './drag';
import { Scrub } from './scrub';
import type { TimingState } from './timing-state';
import { trackStyles } from './track.styles';

/** Room after the last block, to drag its edge into. */
const TAIL_PX = 48;
/** A long deck scrolls rather than let its blocks average less than this. */
const MIN_AVERAGE_BLOCK_PX = 28;
const MAX_PX_PER_MS = 1;
/** Browsers lay out nothing much wider. */
const MAX_TRACK_PX = 1e7;
const TICK_GAP_PX = 64;
const TICK_SECONDS = [0.1, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];
const STEP_MS = 100;
const BIG_STEP_MS = 1000;

/** Which way an arrow key points, or 0. The editor's own arrow keys do not get one that is used. */
function takeArrow(event: KeyboardEvent): number {
  const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key] ?? 0;
  if (way) {
    event.preventDefault();
    event.stopPropagation();
  }
  return way;
}

/** The ruler, a block for each cue, the clips and the playhead. Only what is in sight is drawn. */
export class Track extends EditorElement {
  static override styles = [controls, trackStyles];
  /** Unset while the whole talk is fitted to the width. */
  #zoomPxPerMs?: number;
  /** The part in sight, kept up to date from events. Reading it from the page would lay out the whole deck on each click. */
  #sight = { scrollLeft: 0, clientWidth: 0 };
  readonly #resizing = new ResizeObserver(() => this.#measure());
  readonly #darkScheme = matchMedia('(prefers-color-scheme: dark)');
  #revealedMs = 0;
  #keyRun = {};

  constructor(
    editor: Editor,
    private readonly state: TimingState,
  ) {
    super(editor);
    this.#resizing.observe(this);
    // A canvas keeps the colour that it was drawn in.
    this.#darkScheme.addEventListener('change', () => this.requestUpdate());
  }

  protected override watches(): Signal[] {
    return [this.state.changed, this.editor.selection.changed, this.editor.settings.changed];
  }

  private get scroller(): HTMLElement | null {
    return this.renderRoot.querySelector('.scroller');
  }

  #measure(): void {
    const { scrollLeft = 0, clientWidth = 0 } = this.scroller ?? {};
    this.#sight = { scrollLeft, clientWidth };
    this.requestUpdate();
  }

  get #lengthMs(): number {
    const { timeline, talkClip, clipFiles } = this.state;
    const sound = talkClip && clipFiles.known(talkClip.src);
    return Math.max(timeline.totalMs, typeof sound === 'object' ? sound.lengthMs : 0, 1);
  }

  get #fitPxPerMs(): number {
    return Math.max(this.#sight.clientWidth - TAIL_PX, TAIL_PX) / this.#lengthMs;
  }

  private get pxPerMs(): number {
    const roomy = (this.state.timeline.cues.length * MIN_AVERAGE_BLOCK_PX) / this.#lengthMs;
    return this.#zoomPxPerMs ?? Math.min(MAX_PX_PER_MS, Math.max(this.#fitPxPerMs, roomy));
  }

  /** Zooms about a time, or with no factor fits the talk again. */
  async zoom(factor?: number, aboutMs = this.state.playheadMs): Promise<void> {
    const { pxPerMs, scroller } = this;
    if (!scroller) return;
    const aboutPx = aboutMs * pxPerMs - scroller.scrollLeft;
    const most = Math.min(MAX_PX_PER_MS, MAX_TRACK_PX / this.#lengthMs);
    this.#zoomPxPerMs = factor && Math.min(most, Math.max(this.#fitPxPerMs / 4, pxPerMs * factor));
    this.requestUpdate();
    await this.updateComplete;
    scroller.scrollLeft = aboutMs * this.pxPerMs - aboutPx;
  }

  #timeAt({ clientX }: MouseEvent): number {
    const scroller = this.scroller!;
    return (clientX - scroller.getBoundingClientRect().left + scroller.scrollLeft) / this.pxPerMs;
  }

  #onWheel(event: WheelEvent): void {
    event.preventDefault();
    event.stopPropagation();
    if (hasMod(event)) void this.zoom(2 ** (-event.deltaY / 200), this.#timeAt(event));
    else this.scroller!.scrollLeft += event.deltaX + event.deltaY;
  }

  /** Selects the slide under the playhead and brings it into view. */
  #lookAtPlayhead(): void {
    const { scene, selection, viewport } = this.editor;
    const { key, pose } = this.state.stepOf(this.state.currentCue());
    selection.set([key]);
    viewport.flyTo(viewport.fitting(scene.corners([key]), anglesOfPose(pose)));
  }

  #scrub(down: PointerEvent): void {
    const { state } = this;
    const beforeMs = state.playheadMs;
    let scrub: Scrub | undefined;
    if (down.button === 0) state.setPlayhead(this.#timeAt(down));
    followDrag(down, {
      move: (_byPx, event) => {
        state.setPlayhead(this.#timeAt(event));
        (scrub ??= new Scrub(this.editor, state.timeline)).show(state.playheadMs);
      },
      end: async (isCancelled) => {
        scrub?.end();
        await scrub?.ended;
        if (isCancelled) state.setPlayhead(beforeMs);
        else this.#lookAtPlayhead();
      },
    });
  }

  #onRulerKey(event: KeyboardEvent): void {
    const byMs = takeArrow(event) * (event.shiftKey ? 10 : 1) * BIG_STEP_MS;
    const toMs = { Home: 0, End: Infinity }[event.key] ?? this.state.playheadMs + byMs;
    if (toMs === this.state.playheadMs) return;
    this.state.setPlayhead(toMs);
    this.#lookAtPlayhead();
  }

  /** The durations that move a cue's end. Later cues go along, unless `onlyThisEdge`: then the next one gives way. */
  #edgeMoved(
    cues: readonly Cue[],
    index: number,
    wantedMs: number,
    onlyThisEdge: boolean,
  ): Map<number, number> {
    const next = onlyThisEdge ? cues[index + 1] : undefined;
    const roomMs = next ? cues[index]!.durationMs + next.durationMs : MAX_DURATION_MS;
    const ms = Math.max(0, Math.min(Math.max(wantedMs, STEP_MS), next ? roomMs - STEP_MS : roomMs));
    return new Map(
      next
        ? [
            [index, ms],
            [index + 1, roomMs - ms],
          ]
        : [[index, ms]],
    );
  }

  #dragEdge(down: PointerEvent, index: number): void {
    const { state } = this;
    const pxPerMs = (this.#zoomPxPerMs = this.pxPerMs);
    this.editor.deckStore.edits.finishTyping();
    const { cues } = state.timeline;
    const snapMs = pxPerMs > 0.15 ? 10 : STEP_MS;
    let durationsMs: Map<number, number> | undefined;
    followDrag(down, {
      move: (byPx, { altKey }) => {
        const wantedMs = Math.round((cues[index]!.durationMs + byPx / pxPerMs) / snapMs) * snapMs;
        state.preview((durationsMs = this.#edgeMoved(cues, index, wantedMs, altKey)));
      },
      end: (isCancelled) =>
        this.attempt(() =>
          durationsMs && !isCancelled ? state.retime('Retime', durationsMs) : state.preview(),
        ),
    });
  }

  #onEdgeKey(event: KeyboardEvent, index: number): void {
    const { cues } = this.state.timeline;
    const byMs = takeArrow(event) * (event.shiftKey ? BIG_STEP_MS : STEP_MS);
    if (!byMs) return;
    if (!event.repeat) this.#keyRun = {};
    const durationsMs = this.#edgeMoved(cues, index, cues[index]!.durationMs + byMs, event.altKey);
    this.attempt(() => this.state.retime('Retime', durationsMs, this.#keyRun));
  }

  #pick(index: number, event: MouseEvent | KeyboardEvent): void {
    const { state } = this;
    const { deckStore, selection } = this.editor;
    deckStore.edits.finishTyping();
    const { cues } = state.timeline;
    const cue = cues[index];
    if (!cue) return;
    if (hasMod(event)) return selection.toggle(state.stepOf(cue).key);
    if (event.shiftKey) {
      const ends = [index, state.currentCueIndex()];
      return selection.set(
        cues.slice(Math.min(...ends), Math.max(...ends) + 1).map((each) => state.stepOf(each).key),
      );
    }
    selection.set([state.stepOf(cue).key]);
    state.pickedCueIndex = cue.substep ? index : undefined;
    state.setPlayhead(cue.startMs);
  }

  async #onBlockKey(event: KeyboardEvent, index: number): Promise<void> {
    const to = index + takeArrow(event);
    if (to === index || !this.state.timeline.cues[to]) return;
    this.#pick(to, event);
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(`button[data-cue="${to}"]`)?.focus();
  }

  #renderCue(index: number, pxPerMs: number, isCurrent: boolean): unknown {
    const { state } = this;
    const { key } = state.stepOf(state.timeline.cues[index]!);
    const isSelected = this.editor.selection.has(key);
    // Any edit makes a new timeline, so a click draws only the blocks that it changes.
    const drawnFrom = [state.timeline, pxPerMs, isCurrent, isSelected, index === state.pickedCueIndex];
    return guard(drawnFrom, () =>
      renderBlock(state, index, {
        pxPerMs,
        isCurrent,
        isSelected,
        thumbnail: () => thumbnail(this.editor, key),
        onPick: (event) => this.#pick(index, event),
        onDoubleClick: () => this.#lookAtPlayhead(),
        onKey: (event) => this.#onBlockKey(event, index),
        onEdgeDown: (event) => this.#dragEdge(event, index),
        onEdgeKey: (event) => this.#onEdgeKey(event, index),
      }),
    );
  }

  override render(): TemplateResult {
    const { pxPerMs, state } = this;
    const { timeline, playheadMs } = state;
    const { scrollLeft, clientWidth } = this.#sight;
    const [fromMs, toMs] = [scrollLeft - TAIL_PX, scrollLeft + clientWidth + TAIL_PX].map(
      (px) => px / pxPerMs,
    ) as [number, number];
    const current = state.currentCueIndex();
    const visibleCues = [...timeline.cues.keys()].filter((index) => {
      const { startMs, durationMs } = timeline.cues[index]!;
      return index === current || (startMs <= toMs && startMs + durationMs >= fromMs);
    });
    const tickMs =
      1000 *
      (TICK_SECONDS.find((seconds) => seconds * 1000 * pxPerMs >= TICK_GAP_PX) ??
        Math.ceil(TICK_GAP_PX / pxPerMs / 3.6e6) * 3600);
    const ticks: TemplateResult[] = [];
    for (let ms = Math.max(0, Math.floor(fromMs / tickMs)) * tickMs; ms < toMs; ms += tickMs) {
      ticks.push(
        html`<span .style=${`left:${ms * pxPerMs}px`}>${clockText(ms, tickMs < 1000 ? 1 : 0)}</span>`,
      );
    }
    const lanes: LaneView = {
      pxPerMs,
      leftPx: scrollLeft,
      widthPx: clientWidth,
      onClipPick: (index, event) => this.#pick(index, event),
      onWaveformDown: (event) => this.#scrub(event),
    };
    return html`<div class="scroller" @scroll=${this.#measure} @wheel=${this.#onWheel}>
      <div class="lanes" .style=${`width:${Math.floor(this.#lengthMs * pxPerMs + TAIL_PX)}px`}>
        <div
          class="ruler"
          role="slider"
          tabindex="0"
          aria-label="Playhead"
          aria-valuemax=${timeline.totalMs / 1000}
          aria-valuenow=${secondsText(playheadMs)}
          aria-valuetext=${clockText(playheadMs, 1)}
          @pointerdown=${this.#scrub}
          @keydown=${this.#onRulerKey}
        >
          ${ticks}
        </div>
        <div class="blocks">
          ${repeat(visibleCues, Number, (index) => this.#renderCue(index, pxPerMs, index === current))}
        </div>
        ${renderClipLanes(state, lanes)}
        <div class="playhead" .style=${`left:${Math.min(playheadMs, timeline.totalMs) * pxPerMs}px`}></div>
      </div>
    </div>`;
  }

  override updated(): void {
    const { pxPerMs, state } = this;
    const scroller = this.scroller!;
    const playheadPx = state.playheadMs * pxPerMs;
    if (state.playheadMs !== this.#revealedMs) {
      this.#revealedMs = state.playheadMs;
      const { scrollLeft, clientWidth } = this.#sight.clientWidth ? this.#sight : scroller;
      const wanted = Math.min(playheadPx - TAIL_PX, Math.max(scrollLeft, playheadPx + TAIL_PX - clientWidth));
      if (Math.max(wanted, 0) !== scrollLeft) scroller.scrollLeft = wanted;
    }
    drawClipLanes(state, scroller, pxPerMs);
  }
}

define('impresario-track', Track);
