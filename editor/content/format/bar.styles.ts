import { css } from 'lit';

export const barStyles = css`
  .bar {
    position: absolute;
    top: 0;
    left: 0;
    display: flex;
    align-items: center;
    width: max-content;
    max-width: 100vw;
    flex-wrap: wrap;
    box-sizing: border-box;
    gap: 3px;
    padding: 3px;
    border-radius: 9px;
    background: var(--panel);
    box-shadow: var(--shadow);
    pointer-events: auto;
  }
  .row {
    gap: 1px;
  }
  .rule {
    width: 1px;
    height: 18px;
    margin: 0 3px;
    background: var(--line);
  }
  form.row {
    width: 340px;
    gap: 3px;
  }
  .swatch::before {
    width: 16px;
    height: 16px;
    border-radius: 50%;
    background: var(--swatch);
    box-shadow: 0 0 0 1px var(--muted);
    content: '';
  }
  .letter {
    width: 14px;
    border-bottom: 3px solid var(--swatch);
    box-shadow: 0 1px var(--muted);
    font-size: 13px;
    font-weight: 600;
    line-height: 14px;
  }
  .row input[type='color'] {
    width: 28px;
    height: 28px;
    padding: 2px 4px;
    cursor: pointer;
  }
  .hint {
    color: var(--muted);
  }
  .hint,
  .bad {
    padding: 2px 8px;
  }
`;
