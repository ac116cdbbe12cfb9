import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colour = (light: string, dark: string): string => `light-dark(${light}, ${dark})`;

const highlighting = HighlightStyle.define([
  { tag: [tags.tagName, tags.invalid], color: colour('#1d4fc4', '#9bb9ff') },
  { tag: tags.attributeName, color: colour('#7a3cb0', '#d5adff') },
  { tag: tags.string, color: colour('#11652f', '#86dca4') },
  {
    tag: tags.atom,
    color: colour('#8a4600', '#f5c478'),
  },
  { tag: tags.angleBracket, color: 'var(--muted)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

/** The overlay's own colours, so that it follows the theme. */
const chrome = EditorView.theme({
  '&': {
    height: '100%',
    fontSize: '12px',
    color: 'var(--text)',
    userSelect: 'text',
    WebkitUserSelect: 'text',
  },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'ui-monospace, Menlo, Consolas, monospace', lineHeight: '1.6' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-content:focus-visible': { outline: 'none' },
  '.cm-gutters': { background: 'var(--panel)', color: 'var(--muted)', border: 'none' },
  '.cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLineGutter': { color: 'var(--accent-text)', fontWeight: '600' },
  '.cm-element': { background: 'var(--accent-wash)' },
  '.cm-searchMatch': { background: colour('#fff1b8', '#4a3f12') },
  '.cm-searchMatch.cm-searchMatch-selected': {
    background: colour('#fff1b8', '#4a3f12'),
    outline: '1px solid var(--warn)',
  },
  '.cm-warning': { '--severity': 'var(--warn)' },
  '.cm-error': { '--severity': 'var(--bad)' },
  '.cm-fault': { textDecoration: 'underline wavy var(--severity)' },
  '.cm-message::after': {
    content: '"↑ " attr(data-message)',
    display: 'block',
    color: 'var(--severity)',
    fontFamily: 'system-ui, sans-serif',
  },
  '.cm-panels': { background: 'var(--panel)', color: 'var(--text)' },
  '.cm-panels.cm-panels-top': { borderBottom: '1px solid var(--line)' },
  '.cm-panel.cm-search': { padding: '4px 28px 4px 12px' },
  '.cm-panel.cm-search label': {
    display: 'inline-flex',
    alignItems: 'center',
    minHeight: '24px',
    fontSize: 'inherit',
  },
  '.cm-panel.cm-search [name=close]': { width: '24px', color: 'var(--text)' },
  '.cm-textfield, .cm-button, .cm-button:active': {
    border: 'none',
    borderRadius: '6px',
    background: 'var(--well)',
    fontSize: 'inherit',
  },
});

export const theme = [chrome, syntaxHighlighting(highlighting)];
