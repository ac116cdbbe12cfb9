import { css, html } from 'lit';
import type { Editor } from '../core/editor';
import { packInPage } from './pack-in-page';
import { download } from './pickers';

const STYLES = css`
  li {
    overflow-wrap: anywhere;
    user-select: text;
  }
  ul {
    margin: 0;
    padding-left: 16px;
  }
`;

/** Downloads a zip of the deck as it is now, and lists what that does not hold. Gives its name if it did. */
export async function exportZip(editor: Editor): Promise<string | undefined> {
  const packed = await packInPage(editor, 'zip');
  if (!packed) return undefined;
  const { name, bytes, leftOut } = packed;
  download(name, bytes, 'application/zip');
  if (leftOut.length > 0) {
    const lists = leftOut.map(
      ({ heading, addresses }) =>
        html`<h3>${heading}</h3>
          <ul>
            ${addresses.map((address) => html`<li>${address}</li>`)}
          </ul>`,
    );
    const buttons = [{ label: 'Done', answer: true }];
    void editor.dialogs.ask({
      title: `What ${name} does not hold`,
      body: html`${lists}`,
      styles: STYLES,
      isWide: true,
      buttons,
    });
  }
  return name;
}
