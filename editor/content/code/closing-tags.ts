import { syntaxTree } from '@codemirror/language';
import type { EditorState, TransactionSpec } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { findFaults, VOID_ELEMENTS } from '../../../deck/elements/faults';

const REACH = 60;

/** `>` at the end of a start tag brings its end tag, unless one is waiting further on. */
function closeTag(state: EditorState, at: number): TransactionSpec | undefined {
  const typed = state.update({ changes: { from: at, insert: '>' } }).state;
  const tag = syntaxTree(typed).resolveInner(at + 1, -1).parent;
  const nameNode = tag?.name === 'OpenTag' && tag.to === at + 1 ? tag.getChild('TagName') : null;
  const name = nameNode && typed.sliceDoc(nameNode.from, nameNode.to);
  if (!name || VOID_ELEMENTS.has(name.toLowerCase())) return undefined;
  const closed = `${state.sliceDoc(0, at)}></${name}>${state.sliceDoc(at)}`;
  if (findFaults(closed).length > findFaults(typed.doc.toString()).length) return undefined;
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
  if (text !== '/' || !before.endsWith('<') || !after.startsWith('</')) return undefined;
  const isUnclosed = findFaults(state.sliceDoc(0, at - 1) + state.sliceDoc(at)).some(
    ({ start }) => start < at - 1,
  );
  return isUnclosed ? undefined : { changes: { from: at - 1, to: at }, selection, userEvent: 'input' };
}

export const closingTags = EditorView.inputHandler.of((view, from, to, text) => {
  if (from !== to || text.length !== 1 || view.composing) return false;
  const change = typeOver(view.state, from, text) ?? (text === '>' ? closeTag(view.state, from) : undefined);
  if (change) view.dispatch(change);
  return change !== undefined;
});
