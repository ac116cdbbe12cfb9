import { css } from 'lit';

export const trackStyles = css`
  .scroller {
    overflow: auto hidden;
    margin: 0 12px;
    padding-bottom: 10px;
  }
  .lanes {
    position: relative;
    min-width: 100%;
    overflow: clip;
    font-variant-numeric: tabular-nums;
  }
  .ruler {
    position: relative;
    height: 22px;
    color: var(--muted);
    font-size: 10px;
    cursor: col-resize;
    touch-action: none;
  }
  .ruler span {
    position: absolute;
    bottom: 2px;
    padding-left: 4px;
    border-left: 1px solid var(--line);
    pointer-events: none;
  }
  .blocks {
    position: relative;
    height: 46px;
    margin-top: 2px;
  }
  .block,
  .edge,
  .playhead {
    position: absolute;
    top: 0;
    height: 100%;
  }
  button.block {
    display: block;
    padding: 0;
    overflow: hidden;
    box-shadow: inset 0 0 0 1px var(--line);
    text-align: left;
  }
  button.block.joined {
    border-start-start-radius: 0;
    border-end-start-radius: 0;
  }
  button.block.continued {
    border-start-end-radius: 0;
    border-end-end-radius: 0;
  }
  button.block[aria-pressed='true'] {
    box-shadow: inset 0 0 0 1px var(--accent-text);
  }
  button.block.picked {
    box-shadow: inset 0 0 0 2px var(--accent-text);
  }
  .block > span {
    display: block;
    padding: 0 7px;
  }
  .block > .row {
    display: flex;
    gap: 3px;
    margin-bottom: 5px;
    font-size: 11px;
  }
  .block .icon {
    width: 12px;
    height: 12px;
  }
  .block.narrow > span {
    justify-content: center;
    padding: 0;
    text-align: center;
    text-overflow: clip;
  }
  .block.narrow > .row {
    height: 15px;
  }
  .block i {
    position: absolute;
    inset: auto 0 0;
    height: 5px;
    background: var(--line);
  }
  .block i.move {
    background: repeating-linear-gradient(120deg, var(--accent) 0 3px, #8fb0ff 0 5px);
  }
  .block.short i.move {
    background: var(--warn);
  }
  .edge {
    z-index: 1;
    --reach: 5px;
    width: calc(var(--before) + var(--after));
    margin-left: calc(-1 * var(--before));
    outline: 0;
    cursor: ew-resize;
    touch-action: none;
  }
  .edge:is(:hover, :focus-visible, :active)::after {
    content: '';
    position: absolute;
    inset: 0 auto 0 calc(var(--before) - 2px);
    width: 4px;
    border-radius: 2px;
    background: var(--accent-text);
  }
  canvas {
    position: sticky;
    left: 0;
    display: block;
    height: 36px;
    margin-top: 6px;
    color: var(--muted);
    cursor: col-resize;
    touch-action: none;
  }
  .playhead {
    width: 1px;
    background: var(--bad);
    pointer-events: none;
  }
  .playhead::before {
    content: '';
    position: absolute;
    left: -5px;
    width: 11px;
    height: 8px;
    background: inherit;
    clip-path: polygon(0 0, 100% 0, 50% 100%);
  }
  @media (pointer: coarse) {
    .edge {
      --reach: 12px;
    }
  }
`;
