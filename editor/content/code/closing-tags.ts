import { getIndentUnit, indentString } from '@codemirror/language';
import { countColumn, type EditorState, type TransactionSpec } from '@codemirror/state';
import { type Command, EditorView } from '@codemirror/view';
import { findFaults, nameOpenedBy } from '../../../deck/elements/faults';

const REACH = 60;

/** `>` at the end of a start tag brings its end tag, unless one is waiting further on. */
function closeTag(state: EditorState, at: number): TransactionSpec | undefined {
  const [before, after] = [`${state.sliceDoc(0, at)}>`, state.sliceDoc(at)];
  const name = nameOpenedBy(before);
  if (!name || findFaults(`${before}</${name}>${after}`).length > findFaults(before + after).length)
    return undefined;
  return {
    changes: { from: at, insert: `></${name}>` },
    selection: { anchor: at + 1 },
    userEvent: 'input.type',
  };
}

/** One who types the end tag too goes over the one that is there, and is not given a second. */
function typeOver(state: EditorState, at: number, text: string): TransactionSpec | undefined {
  const [before, after] = [state.sliceDoc(Math.max(at - REACH, 0), at), state.sliceDoc(at, at + REACH)];
  const selection = { anchor: at + 1 };
  if (/<\/[\w-]*$/.test(before) && /^[\w-]*>/.test(after) && after[0] === text) return { selection };
  const [closing, gap = ''] = /^(\s*)<\//.exec(after) ?? [];
  if (text !== '/' || !before.endsWith('<') || !closing) return undefined;
  const isUnclosed = findFaults(state.sliceDoc(0, at - 1) + state.sliceDoc(at)).some(
    ({ start }) => start < at - 1,
  );
  if (isUnclosed) return undefined;
  // A line that was begun for the end tag goes, where that has its own already.
  const from = at - 1 - (gap.includes('\n') ? (/\n[\t ]*(?=<$)/.exec(before)?.[0].length ?? 0) : 0);
  return { changes: { from, to: at }, selection: { anchor: from + closing.length }, userEvent: 'input' };
}

export const closingTags = EditorView.inputHandler.of((view, from, to, text) => {
  if (from !== to || text.length !== 1 || view.composing) return false;
  const change = typeOver(view.state, from, text) ?? (text === '>' ? closeTag(view.state, from) : undefined);
  if (change) view.dispatch(change);
  return change !== undefined;
});

/** Enter keeps the line's indentation, goes one step in after a start tag, and gives its end tag a line of its own. */
export const breakLine: Command = (view) => {
  const { state } = view;
  const { from, to } = state.selection.main;
  const line = state.doc.lineAt(from);
  const outer = /^[\t ]*/.exec(state.sliceDoc(line.from, from))![0];
  const name = nameOpenedBy(state.sliceDoc(0, from).trimEnd());
  const opens = name !== undefined && name.toLowerCase() !== 'pre' && line.text.trim() !== '';
  const lead = `\n${opens ? indentString(state, countColumn(outer, state.tabSize) + getIndentUnit(state)) : outer}`;
  const trail = opens && state.sliceDoc(to, to + 2) === '</' ? `\n${outer}` : '';
  const selection = { anchor: from + lead.length };
  view.dispatch({
    changes: { from, to, insert: lead + trail },
    selection,
    scrollIntoView: true,
    userEvent: 'input',
  });
  return true;
};
