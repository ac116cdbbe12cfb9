import { css } from 'lit';

const thumbnailAbove = css`
  width: min(100cqw - 8px, (100cqh - 21px) * 16 / 9);
  margin-top: 4px;
`;
const wordsBelow = css`
  display: flex;
  flex-basis: 100%;
  gap: 5px;
  align-items: center;
  padding: 0 5px;
`;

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
    height: var(--size);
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
    display: flex;
    gap: 0;
    flex-wrap: wrap;
    place-content: center start;
    container-type: size;
    padding: 0 0 5px;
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
  impresario-thumbnail {
    flex: none;
    width: min(100cqw - 64px, (100cqh - 8px) * 16 / 9);
    margin-left: 4px;
    border-radius: 3px;
    box-shadow: 0 0 0 1px var(--line);
    pointer-events: none;
  }
  .words {
    display: grid;
    flex: 1;
    min-width: 0;
    padding: 0 7px;
  }
  /* The words go under the thumbnail in a short block, and in one that is high for its width. */
  .stacked impresario-thumbnail {
    ${thumbnailAbove}
  }
  .stacked .words {
    ${wordsBelow}
  }
  @container (aspect-ratio < 2.1) {
    impresario-thumbnail {
      ${thumbnailAbove}
    }
    impresario-thumbnail + .words {
      ${wordsBelow}
    }
    .words .row {
      flex: none;
    }
  }
  .stacked .clip {
    flex: none;
  }
  /* As text, the number and the time would read as a label that the block's name does not hold. */
  .stacked b::before {
    content: attr(data-number);
  }
  .words .row {
    gap: 3px;
    font-size: 11px;
  }
  .block .icon {
    width: 12px;
    height: 12px;
  }
  .narrow .words {
    justify-items: center;
    padding: 0;
  }
  .narrow .clip {
    text-overflow: clip;
  }
  .narrow .row {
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
  .voices {
    position: relative;
    height: 28px;
    margin-top: 4px;
  }
  .voice {
    position: absolute;
    display: flex;
    gap: 4px;
    align-items: center;
    height: 100%;
    overflow: hidden;
    border-radius: 6px;
    background: var(--accent-wash);
    color: var(--accent-text);
    font-size: 11px;
    cursor: pointer;
  }
  .voice canvas {
    position: absolute;
    top: 3px;
    height: 22px;
  }
  .voice span {
    padding-left: 7px;
  }
  .voice .icon {
    position: relative;
    margin: 0 5px 0 auto;
    color: var(--warn);
  }
  .voice.over canvas {
    mask: linear-gradient(to left, #0000 22px, #000 56px);
  }
  .voice.over {
    box-shadow: inset 0 0 0 1px var(--warn);
  }
  .voice.missing {
    background: none;
    color: var(--warn);
  }
  canvas.talk {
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
