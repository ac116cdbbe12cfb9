import { css, unsafeCSS } from 'lit';
import { COLOURS } from './colours';

export const canvasStyles = css`
  :host {
    position: absolute;
    inset: 0;
    overflow: clip;
    outline: 0 !important;
    pointer-events: auto;
    touch-action: none;
  }
  .sheet {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
  .sheet path {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
    stroke-linejoin: round;
  }
  .sheet .halo {
    stroke: ${unsafeCSS(COLOURS.halo)};
    stroke-width: 3.5;
  }
  .sheet .thin {
    stroke-width: 1;
  }
  .sheet .audience {
    stroke-dasharray: 5 4;
  }
  .sheet .path {
    stroke: ${unsafeCSS(COLOURS.path)};
    opacity: 0.75;
  }
  .sheet .guide {
    stroke: ${unsafeCSS(COLOURS.guide)};
  }
  .sheet .marquee {
    fill: #2f63e81c;
  }
  .handle,
  .tag {
    position: absolute;
    top: 0;
    left: 0;
  }
  .handle,
  .handle:hover:enabled {
    width: 24px;
    height: 24px;
    margin: -12px;
    padding: 0;
    border-radius: 50%;
    background: none;
    color: var(--accent);
  }
  .handle::before {
    position: absolute;
    inset: 2px;
    border-radius: 50%;
    background: #fff;
    box-shadow:
      0 0 0 1.5px var(--accent),
      0 1px 4px 1px #0004;
    content: '';
  }
  .handle .icon {
    position: relative;
    width: 13px;
    height: 13px;
    stroke-width: 2.2;
  }
  .corner::before {
    inset: 8px;
    border-radius: 2px;
  }
  .spatial::before,
  .centre::before {
    inset: 3px;
    box-shadow:
      0 0 0 1px #6a708080,
      0 1px 3px #0003;
  }
  .centre:not(:hover, :focus-visible) {
    opacity: 0.8;
  }
  .handle:hover::before {
    background: #dfe8fe;
  }
  .handle:focus-visible {
    outline-offset: 1px;
  }
  .tag {
    padding: 3px 7px;
    border-radius: 6px;
    background: var(--accent);
    color: var(--on-accent);
    font-variant-numeric: tabular-nums;
    white-space: pre;
    pointer-events: none;
  }
  .tag.fixed {
    display: flex;
    gap: 6px;
    max-width: 320px;
    padding: 6px 8px;
    background: ${unsafeCSS(COLOURS.locked)};
    white-space: normal;
    transform: translateX(-50%);
  }
`;
