import { css } from 'lit';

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
    contain: strict;
    outline: 0;
  }
  [role='option'] {
    position: absolute;
    right: 6px;
    left: 6px;
    gap: 8px;
    height: calc(var(--row) - 2px);
    margin-top: 1px;
    padding: 0 4px;
    border-radius: 8px;
    contain: size layout;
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
  }
  impresario-thumbnail {
    flex: none;
    width: calc(var(--thumbnail) * 16 / 9);
    height: var(--thumbnail);
    border-radius: 4px;
    box-shadow: 0 0 0 1px var(--line);
  }
  [aria-selected='true'] impresario-thumbnail {
    box-shadow: 0 0 0 2px var(--accent);
  }
  .title {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: var(--lines);
  }
  :focus-visible > .cursor {
    box-shadow: inset 0 0 0 2px var(--accent-text);
  }
  .number {
    margin-right: 2px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
  small {
    display: block;
    margin: 2px 18px 0 0;
    font-size: 11px;
  }
  .grip {
    display: grid;
    position: absolute;
    inset: 0 0 0 auto;
    place-items: end center;
    width: 28px;
    padding-bottom: 3px;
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
