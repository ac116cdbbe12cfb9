/** The calls that only `impresario.edit.js` has. A step is an id, an index from 0 or an element. */
export interface EditorApi {
  /** Opens or closes the overlay. */
  edit(on?: boolean): void;
  select(steps: string | number | Element | Iterable<string | number | Element>): void;
  undo(): void;
  redo(): void;
  /** The saved deck as text. */
  html(): Promise<string>;
  /** The saved deck in its own encoding. */
  file(): Promise<File>;
}
