import { css } from 'lit';

export const panelStyles = css`
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    margin: 0;
    padding: 0;
    list-style: none;
    overflow-wrap: anywhere;
  }
  .failed {
    border-radius: 6px;
    background: light-dark(#fdf0f1, #38262b);
  }
  .place {
    display: block;
    flex: 1;
    height: auto;
    padding: 6px;
    text-align: left;
    white-space: normal;
  }
  li > .row {
    gap: 0;
    align-items: start;
  }
  .passed {
    grid-template-columns: auto auto;
  }
  table {
    width: calc(100% - 12px);
    margin: 0 6px 6px;
    table-layout: fixed;
    border-spacing: 0;
    text-align: left;
    user-select: text;
  }
  td,
  th {
    padding: 0 4px 0 0;
    vertical-align: top;
  }
  .note {
    padding: 0 6px 6px;
  }
  [role='alert'] {
    overflow-wrap: anywhere;
    user-select: text;
  }
`;
