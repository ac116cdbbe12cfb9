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
  .pairs.wide {
    grid-template-columns: auto minmax(0, 1fr);
  }
  .pairs.narrow {
    grid-template-columns: 1fr 76px;
  }
  .pairs input[type='text'] {
    width: 100%;
  }
  .heading {
    min-width: 0;
  }
  .chips {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
  }
  .chips .chip {
    display: block;
    max-width: 100%;
    height: 24px;
    padding: 0 8px;
    border-radius: 12px;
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
