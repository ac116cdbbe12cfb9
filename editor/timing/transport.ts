import { css, html, nothing, type TemplateResult } from 'lit';
import { clockText } from '../../deck/time-text';
import type { Clock } from '../../player/clock';
import type { Editor } from '../core/editor';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { controls } from '../ui/styles';
import { prompterStyles } from './prompter';

/** What the bar shows and controls. */
export interface Running {
  readonly label: string;
  readonly stopLabel: string;
  readonly clock: Clock;
  /** A few words beside the time. */
  note(): string;
  /** What goes between the time and the note, and what floats over the slides. */
  gauge?(): unknown;
  overlay?(): unknown;
  togglePause(): void;
  stop(): void;
}

const REFRESH_MS = 100;

/** The small bar that stays on screen while the editor has stepped aside to play or rehearse. */
export class Transport extends EditorElement {
  static override styles = [
    controls,
    prompterStyles,
    css`
      .row {
        position: absolute;
        inset: auto 0 16px;
        width: min(520px, 100vw - 32px);
        margin: auto;
        padding: 6px;
        border-radius: 12px;
        background: var(--panel);
        box-shadow: var(--shadow);
        pointer-events: auto;
      }
      .on-air {
        display: flex;
      }
      .level {
        flex: none;
        width: 72px;
        height: 6px;
        margin-right: 4px;
        overflow: hidden;
        border-radius: 3px;
        background: var(--line);
      }
      .level i {
        display: block;
        height: 100%;
        background: currentColor;
        transition: width 0.1s linear;
      }
      b {
        min-width: 48px;
        font-size: 14px;
        font-variant-numeric: tabular-nums;
      }
    `,
  ];
  running?: Running;
  #timer = 0;

  show(running?: Running): void {
    this.running = running;
    clearInterval(this.#timer);
    if (running) this.#timer = window.setInterval(() => this.requestUpdate(), REFRESH_MS);
    this.requestUpdate();
  }

  override render(): TemplateResult | typeof nothing {
    const { running } = this;
    if (!running) return nothing;
    const { clock, label, stopLabel } = running;
    // Space must go on turning the page, so a click leaves no button focused.
    const keepFocus = (event: Event): void => event.preventDefault();
    return html`<div @mousedown=${keepFocus}>${running.overlay?.()}</div>
      <div class="row" role="group" aria-label=${label} @mousedown=${keepFocus}>
        ${this.actionButton('pause-playback')}
        <b role="timer">${clockText(clock.nowMs(), 1)}</b>
        ${running.gauge?.()}
        <span class="grow clip muted">${running.note()}</span>
        <button class="primary" title="${stopLabel} (Esc)" @click=${running.stop}>${stopLabel}</button>
      </div>`;
  }
}

define('impresario-transport', Transport);

const transports = new WeakMap<Editor, Transport>();

/** An editor's one bar. */
export function transportOf(editor: Editor): Transport {
  if (!transports.has(editor)) transports.set(editor, new Transport(editor));
  return transports.get(editor)!;
}
