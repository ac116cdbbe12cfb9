import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colour = (light: string, dark: string): string => `light-dark(${light}, ${dark})`;

const highlighting = HighlightStyle.define([
  { tag: [tags.tagName, tags.typeName, tags.keyword], color: colour('#1d4fc4', '#9bb9ff') },
  { tag: [tags.attributeName, tags.propertyName, tags.className], color: colour('#7a3cb0', '#d5adff') },
  { tag: [tags.attributeValue, tags.string], color: colour('#11652f', '#86dca4') },
  {
    tag: [tags.character, tags.number, tags.atom, tags.unit, tags.color],
    color: colour('#8a4600', '#f5c478'),
  },
  { tag: [tags.angleBracket, tags.definitionOperator], color: 'var(--muted)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

/** The overlay's own colours, so that it follows the theme. CodeMirror's marks are pictures, which a policy may block. */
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
  '&.cm-focused .cm-matchingBracket': { background: 'var(--hover)' },
  '.cm-searchMatch': { background: colour('#fff1b8', '#4a3f12') },
  '.cm-searchMatch.cm-searchMatch-selected': {
    background: colour('#fff1b8', '#4a3f12'),
    outline: '1px solid var(--warn)',
  },
  '.cm-lintRange.cm-lintRange': { backgroundImage: 'none', textDecoration: 'underline wavy var(--warn)' },
  '.cm-lintRange.cm-lintRange-error': { textDecorationColor: 'var(--bad)' },
  '.cm-gutter-lint': { width: '10px' },
  '.cm-gutter-lint .cm-gutterElement': { padding: '6px 0 0 3px' },
  '.cm-lint-marker.cm-lint-marker': {
    content: 'normal',
    width: '7px',
    height: '7px',
    borderRadius: '50%',
    background: 'var(--warn)',
  },
  '.cm-lint-marker.cm-lint-marker-error': { background: 'var(--bad)' },
  '.cm-tooltip': {
    border: 'none',
    borderRadius: '6px',
    overflow: 'hidden',
    background: 'var(--panel)',
    boxShadow: 'var(--shadow)',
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
