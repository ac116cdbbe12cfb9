import { css } from 'lit';

/** The colours, as custom properties. They are set inside the overlay, where the deck's own cannot reach. */
export const theme = css`
  .theme {
    color-scheme: light dark;
    --panel: light-dark(#fff, #212226);
    --well: light-dark(#f2f3f5, #2e3036);
    --hover: light-dark(#e8eaee, #393c43);
    --line: light-dark(#dfe1e6, #3b3e45);
    --text: light-dark(#1b1d22, #eceef2);
    --muted: light-dark(#5c616c, #a9aeb9);
    --accent: #2f63e8;
    --on-accent: #fff;
    --accent-text: light-dark(#2453cc, #93b2ff);
    --accent-wash: light-dark(#e6edfe, #273554);
    --good: light-dark(#16733a, #6bd691);
    --warn: light-dark(#8a5600, #f2c05c);
    --bad: light-dark(#be2530, #ff9297);
    --shadow: 0 0 0 1px var(--line), 0 8px 28px #0003;
    color: var(--text);
    direction: ltr;
    font:
      12px/1.4 -apple-system,
      BlinkMacSystemFont,
      'Segoe UI',
      Inter,
      system-ui,
      sans-serif;
    user-select: none;
    -webkit-user-select: none;
  }
  .theme.light {
    color-scheme: light;
  }
  .theme.dark {
    color-scheme: dark;
  }
`;

/** Buttons, fields and the few layout classes that every panel uses. */
export const controls = css`
  * {
    box-sizing: border-box;
    scrollbar-width: thin;
  }
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--accent-text);
    outline-offset: -2px;
  }
  .icon {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  button,
  input,
  select,
  textarea {
    min-width: 0;
    border: 0;
    border-radius: 6px;
    color: inherit;
    font: inherit;
  }
  button {
    display: inline-flex;
    flex: none;
    gap: 6px;
    align-items: center;
    justify-content: center;
    height: 28px;
    padding: 0 10px;
    background: var(--well);
    white-space: nowrap;
    cursor: pointer;
  }
  button.quiet,
  button.tool {
    background: none;
  }
  button.tool {
    width: 28px;
    padding: 0;
  }
  button:hover:enabled,
  button[aria-expanded='true'] {
    background: var(--hover);
  }
  button:is([aria-pressed='true'], [aria-selected='true']):enabled {
    background: var(--accent-wash);
    color: var(--accent-text);
  }
  button.primary,
  button.primary:hover:enabled {
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }
  button.primary:hover:enabled {
    filter: brightness(0.92);
  }
  :disabled {
    opacity: 0.45;
    cursor: default;
  }
  [aria-busy='true'] .icon {
    animation: pulse 0.6s infinite alternate;
  }
  button[aria-busy='true'] {
    cursor: progress;
  }
  @keyframes pulse {
    to {
      opacity: 0.2;
    }
  }
  input:not([type='checkbox'], [type='radio'], [type='range']),
  select,
  textarea {
    min-height: 28px;
    padding: 4px 8px;
    background: var(--well);
    font-variant-numeric: tabular-nums;
    user-select: text;
    -webkit-user-select: text;
  }
  input,
  progress {
    margin: 0;
    accent-color: var(--accent);
  }
  ::placeholder {
    color: var(--muted);
  }
  textarea,
  code,
  pre {
    font-family: ui-monospace, Menlo, Consolas, monospace;
  }
  kbd {
    color: var(--muted);
    font: inherit;
  }
  h2,
  h3,
  p {
    margin: 0;
    font: inherit;
  }
  h2,
  h3 {
    font-weight: 600;
  }
  .section {
    display: grid;
    gap: 8px;
    padding: 12px;
  }
  .section + .section {
    border-top: 1px solid var(--line);
  }
  .row {
    display: flex;
    gap: 6px;
    align-items: center;
  }
  .grow {
    flex: 1;
    min-width: 0;
  }
  .clip {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .muted {
    color: var(--muted);
  }
  .good {
    color: var(--good);
  }
  .warn {
    color: var(--warn);
  }
  .bad {
    color: var(--bad);
  }
`;
