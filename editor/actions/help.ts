import { css, html, type TemplateResult } from 'lit';
import { keyLabel } from '../ui/keys';
import { MENUS } from '../ui/action-registry';
import { TYPING_HELP } from '../content/typing-help';
import type { Editor } from '../core/editor';
import { GESTURE_HELP } from '../gestures/choose';

const styles = css`
  .sheet {
    columns: 270px;
    column-gap: 28px;
  }
  .sheet h3 {
    padding: 8px 0 4px;
    break-after: avoid;
  }
  .sheet p {
    justify-content: space-between;
    padding: 2px 0;
    break-inside: avoid;
  }
  .sheet kbd {
    text-align: right;
  }
`;

function section(title: string, rows: readonly (readonly [string, string])[]): TemplateResult[] {
  const lines = rows.map(([what, how]) => html`<p class="row"><span>${what}</span><kbd>${how}</kbd></p>`);
  return rows.length > 0 ? [html`<h3>${title}</h3>`, ...lines] : [];
}

/** Bindings that differ only in their arrow are written once. */
function bindingsText(keys: readonly string[]): string {
  const labels = keys.map(keyLabel);
  return labels.length === 4
    ? labels[0] +
        labels
          .slice(1)
          .map((label) => ` ${label.at(-1)}`)
          .join('')
    : labels.join(', ');
}

/** The `?` sheet. */
export async function showHelp({ actions, dialogs }: Editor): Promise<void> {
  const gestures = GESTURE_HELP.map(([what, how]) => [what, how.replace(/Mod|Alt/g, keyLabel)] as const);
  const typing = TYPING_HELP.map(([what, how]) => [what, how.replace('Alt', keyLabel)] as const);
  const menus = MENUS.map((menu) => {
    const bound = actions.list((action) => action.menu === menu && action.keys);
    return section(
      menu,
      bound.map(({ label, keys }) => [label, bindingsText(keys!)]),
    );
  });
  const body = html`<div class="sheet">
    ${section('Pointer', gestures)}${section('Typing on a slide', typing)}${menus}
  </div>`;
  await dialogs.ask({ title: 'Keys and gestures', body, styles, isWide: true });
}
