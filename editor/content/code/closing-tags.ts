import { Prec } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { findFaults } from '../../../deck/elements/faults';

const REACH = 60;

/** An end tag is written for each start tag. One who types it too goes over that, and is not given a second. */
export const typeOverEndTags = Prec.high(
  EditorView.inputHandler.of((view, from, to, text) => {
    if (from !== to || text.length !== 1 || view.composing) return false;
    const { state } = view;
    const [before, after] = [
      state.sliceDoc(Math.max(from - REACH, 0), from),
      state.sliceDoc(from, from + REACH),
    ];
    if (text === '/' && before.endsWith('<')) {
      const isUnclosed = findFaults(state.sliceDoc(0, from - 1) + state.sliceDoc(from)).some(
        ({ start }) => start < from - 1,
      );
      const goesOver = after.startsWith('</') && !isUnclosed;
      const changes = goesOver ? { from: from - 1, to: from } : { from, insert: text };
      view.dispatch({
        changes,
        selection: { anchor: from + 1 },
        userEvent: goesOver ? 'input' : 'input.type',
      });
      return true;
    }
    if (!/<\/[\w-]*$/.test(before) || !/^[\w-]*>/.test(after) || after[0] !== text) return false;
    view.dispatch({ selection: { anchor: from + 1 } });
    return true;
  }),
);
