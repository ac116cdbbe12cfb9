/** CodeMirror. Only a dynamic import may reach this folder, so that none of it runs until the panel is opened. */
import { history, historyKeymap, indentWithTab, standardKeymap } from '@codemirror/commands';
import { indentOnInput, indentUnit, StreamLanguage } from '@codemirror/language';
import { html } from '@codemirror/legacy-modes/mode/xml';
import { closeSearchPanel, findNext, findPrevious, openSearchPanel, search } from '@codemirror/search';
import { Compartment, EditorState, Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import type { Fault } from '../../../deck/elements/faults';
import type { Span } from '../../../deck/structure/blocks';
import { breakLine, closingTags } from './closing-tags';
import { elementMarks, faultMarks, Marks } from './marks';
import { theme } from './theme';

export interface CodeListener {
  typed(text: string): void;
  left(): void;
}

/** CodeMirror's own list also goes to a line, counted from the slide's first, and selects several places at once. */
const SEARCH_KEYS = [
  { key: 'Mod-f', run: openSearchPanel },
  { key: 'F3', run: findNext, shift: findPrevious, preventDefault: true },
  { key: 'Mod-g', run: findNext, shift: findPrevious, preventDefault: true },
  { key: 'Escape', run: closeSearchPanel },
].map((binding) => ({ ...binding, scope: 'editor search-panel' }));

const language = StreamLanguage.define(html);

/** Left to itself, Chromium types over coloured text with a `style` attribute, which a policy may report. */
function replaceSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || !data || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

/** The step by which a text is indented. */
function indentUnitOf(text: string): string {
  const indents = text.match(/^[ \t]+(?=\S)/gm) ?? [];
  if (indents.some((indent) => indent.includes('\t'))) return '\t';
  return indents.length > 0 && indents.every(({ length }) => length % 4 === 0) ? '    ' : '  ';
}

/** A field for a slide's HTML. */
export class CodeView {
  readonly #view: EditorView;
  readonly #numbering = new Compartment();
  readonly #elements = new Marks();
  readonly #faults = new Marks();
  private firstLine = 1;

  /** `root` is the shadow root that it will be in, where its styles go as an adopted sheet. */
  constructor(
    root: ShadowRoot,
    private readonly listener: CodeListener,
  ) {
    this.#view = new EditorView({ root });
  }

  get element(): HTMLElement {
    return this.#view.dom;
  }

  /** Starts afresh on another slide's text. */
  open(text: string): void {
    const extensions = [
      this.#numbering.of(this.#lineNumbers()),
      highlightActiveLineGutter(),
      history(),
      language,
      closingTags,
      indentOnInput(),
      indentUnit.of(indentUnitOf(text)),
      EditorState.tabSize.of(2),
      search({ top: true }),
      this.#elements.field,
      this.#faults.field,
      keymap.of([
        { key: 'Enter', run: breakLine },
        ...SEARCH_KEYS,
        ...historyKeymap,
        ...standardKeymap,
        indentWithTab,
      ]),
      theme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({
        'aria-label': 'HTML of the slide',
        'aria-describedby': 'status',
        tabindex: '0',
      }),
      EditorView.domEventHandlers({ blur: () => this.listener.left(), beforeinput: replaceSelection }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote)))
          this.listener.typed(state.doc.toString());
      }),
    ];
    this.#view.setState(EditorState.create({ doc: text, extensions }));
  }

  /** Follows a change that was made elsewhere, and keeps the caret and the scrolling. */
  update(text: string): void {
    const old = this.#view.state.doc.toString();
    if (old === text) return;
    const most = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === text[head]) head++;
    while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.#view.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    });
  }

  /** Numbers the lines as the file does. */
  numberFrom(firstLine: number): void {
    if (firstLine === this.firstLine) return;
    this.firstLine = firstLine;
    this.#view.dispatch({ effects: this.#numbering.reconfigure(this.#lineNumbers()) });
  }

  showFaults(faults: readonly Fault[], severity: 'error' | 'warning'): void {
    this.#view.dispatch({ effects: this.#faults.set.of(faultMarks(this.#view.state.doc, faults, severity)) });
  }

  /** Marks the markup of the selected elements, and unless it is being typed in, goes to the first. */
  showElements(spans: readonly Span[]): void {
    this.#view.dispatch({ effects: this.#elements.set.of(elementMarks(spans)) });
    if (spans[0] && !this.#view.hasFocus) this.goTo(spans[0]);
  }

  goTo({ start, end }: Span): void {
    this.#view.dispatch({
      selection: { anchor: end, head: start },
      effects: EditorView.scrollIntoView(start, { y: 'nearest', yMargin: 80 }),
    });
  }

  /** Also while another window is in front. */
  get isFocused(): boolean {
    return this.#view.root.activeElement === this.#view.contentDOM;
  }

  /** This and the next three are as a `<textarea>` has them. */
  get value(): string {
    return this.#view.state.doc.toString();
  }

  get selectionStart(): number {
    return this.#view.state.selection.main.from;
  }

  get selectionEnd(): number {
    return this.#view.state.selection.main.to;
  }

  setSelectionRange(start: number, end: number): void {
    this.goTo({ start, end: Math.min(end, this.#view.state.doc.length) });
  }

  focus(): void {
    this.#view.focus();
  }

  find(): void {
    openSearchPanel(this.#view);
  }

  #lineNumbers(): ReturnType<typeof lineNumbers> {
    const { firstLine } = this;
    return lineNumbers({ formatNumber: (line) => String(line + firstLine - 1) });
  }
}
