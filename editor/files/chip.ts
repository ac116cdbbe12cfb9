import { css, html, type TemplateResult } from 'lit';
import { toByteString } from '../../deck/source/charsets';
import { saveBytes } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import type { DeckFile } from './deck-file';
import type { Saving } from './saving';

/** Only Chromium turns a `DownloadURL` into a file, and no feature test tells. */
const DRAGS_OUT = navigator.userAgent.includes('Chrome/');
/** Chromium drops an address of more than 2 MB. */
const MAX_INLINE_BYTES = 2 ** 20;

/** The deck's name and whether it is saved. Dragged out of the window it becomes a file; clicked, a download. */
export class FileChip extends EditorElement {
  static override styles = [
    controls,
    css`
      :host {
        display: flex;
        gap: 6px;
        align-items: center;
      }
      .chip {
        max-width: 150px;
        cursor: grab;
      }
      [role='status'] {
        white-space: nowrap;
      }
      @media (width < 1000px) {
        .clip {
          display: none;
        }
      }
    `,
  ];
  #draggedUrl = '';

  constructor(
    editor: Editor,
    private readonly file: DeckFile,
    private readonly saving: Saving,
  ) {
    super(editor);
  }

  protected override watches(): Signal[] {
    const { actions, deckStore } = this.editor;
    return [deckStore.changed, deckStore.edits.changed, actions.changed, this.file.changed];
  }

  #startDrag(event: DragEvent): void {
    if (!DRAGS_OUT) {
      event.preventDefault();
      return this.saving.download();
    }
    const bytes = saveBytes(this.editor.deckStore.edits.deck);
    URL.revokeObjectURL(this.#draggedUrl);
    this.#draggedUrl =
      bytes.length > MAX_INLINE_BYTES
        ? URL.createObjectURL(new Blob([bytes], { type: 'text/html' }))
        : `data:text/html;base64,${btoa(toByteString(bytes))}`;
    // Colons divide the three parts.
    const name = this.file.name.replace(/[:\p{Cc}]/gu, '-');
    event.dataTransfer!.setData('DownloadURL', `text/html:${name}:${this.#draggedUrl}`);
    event.dataTransfer!.effectAllowed = 'copy';
  }

  /** The page cannot know that a file came of it, so the deck still counts as unsaved. */
  #endDrag(event: DragEvent): void {
    if (event.dataTransfer!.dropEffect !== 'none') this.saving.tell(`Dragged ${this.file.name} out.`);
  }

  override render(): TemplateResult {
    const { name, isUnsaved, hasEdits, written } = this.file;
    const status = isUnsaved ? 'Unsaved' : hasEdits ? 'Downloaded' : written ? 'Saved' : '';
    const hint = DRAGS_OUT ? `Drag ${name} to a folder, or click to download it` : `Download ${name}`;
    return html`<span role="status" class=${isUnsaved ? 'warn' : 'muted'}>${status}</span>
      <button
        class="quiet chip"
        draggable="true"
        title=${hint}
        aria-label=${hint}
        @click=${() => this.editor.actions.run('download')}
        @dragstart=${(event: DragEvent) => this.attempt(() => this.#startDrag(event))}
        @dragend=${this.#endDrag}
      >
        ${icon('file')}<span class="clip">${name}</span>
      </button>`;
  }
}

define('impresario-file-chip', FileChip);
