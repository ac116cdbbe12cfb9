import { css } from 'lit';
import { ROW_PX } from './list-drag';

export const slideListStyles = css`
  .frame {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .head {
    gap: 1px;
    padding: 6px 6px 6px 12px;
    border-bottom: 1px solid var(--line);
  }
  .head span {
    margin-left: 4px;
    font-weight: 400;
  }
  [role='listbox'] {
    position: relative;
    flex: 1;
    margin: 4px 0;
    overflow: hidden auto;
    outline: 0;
  }
  [role='option'] {
    position: absolute;
    right: 6px;
    left: 6px;
    gap: 4px;
    height: ${ROW_PX - 2}px;
    margin-top: 1px;
    border-radius: 6px;
    line-height: 1.25;
  }
  [role='option']:hover {
    background: var(--well);
  }
  [role='option'][aria-selected='true'] {
    background: var(--accent-wash);
  }
  [aria-selected='true'] .number {
    color: var(--accent-text);
    font-weight: 600;
  }
  :focus-visible > .cursor {
    box-shadow: inset 0 0 0 2px var(--accent-text);
  }
  .number {
    min-width: 26px;
    padding: 0 4px;
    text-align: center;
    font-variant-numeric: tabular-nums;
  }
  small {
    display: block;
    font-size: 11px;
  }
  .grip {
    display: grid;
    place-items: center;
    width: 28px;
    height: 100%;
    opacity: 0;
    cursor: grab;
    touch-action: none;
  }
  :is([role='option']:hover, [aria-selected='true']) .grip,
  .grip.locked {
    opacity: 1;
  }
  @media (any-pointer: coarse) {
    .grip {
      opacity: 1;
    }
  }
  .dragging {
    cursor: grabbing;
  }
  .dragging [aria-selected='true'] {
    opacity: 0.5;
  }
  .drop {
    position: absolute;
    right: 6px;
    left: 6px;
    height: 2px;
    border-radius: 1px;
    background: var(--accent-text);
  }
`;
