import { css } from 'lit';

export const inspectorStyles = css`
  .fields {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 4px;
  }
  .pairs {
    display: grid;
    grid-template-columns: 1fr 112px;
    gap: 4px 8px;
    align-items: center;
  }
  .pairs label {
    display: contents;
  }
  .fields label {
    position: relative;
  }
  .fields .letter {
    position: absolute;
    top: 6px;
    left: 7px;
    color: var(--muted);
  }
  .fields input[type] {
    width: 100%;
    padding: 4px 2px 4px 20px;
  }
  .unseen {
    position: absolute;
    clip-path: inset(50%);
  }
  .aligns {
    justify-content: space-between;
    gap: 0;
  }
  .note {
    align-items: start;
  }
`;
