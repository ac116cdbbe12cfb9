export interface DeckOptions {
  /** The drop-in script to add after impress.js. */
  script?: 'edit' | 'play';
  scriptAttributes?: string;
  css?: string;
  rootAttributes?: string;
  /** JavaScript that runs last. */
  after?: string;
}

const STYLE = `body { margin: 0; font: 40px sans-serif; background: #f4f1ea }
.step { width: 800px; height: 500px; box-sizing: border-box; padding: 40px; background: white }
.substep { opacity: 0 } .substep-visible { opacity: 1 }`;

/** Starts any release: the oldest start by themselves. */
export const START = `if (window.impress && impress.call) { var api = impress(); if (api.init) api.init(); }`;

/** A step for each list of attributes, with the ids `s1`, `s2` and so on. */
export function stepsHtml(steps: string[]): string {
  return steps
    .map(
      (attributes, index) =>
        `  <div id="s${index + 1}" class="step"${attributes && ` ${attributes}`}><h1>Slide ${index + 1}</h1></div>`,
    )
    .join('\n');
}

/** A whole deck around some steps, given as markup or as lists of attributes. */
export function deckHtml(steps: string | string[], options: DeckOptions = {}): string {
  const { script, scriptAttributes = '', css = '', rootAttributes, after } = options;
  return `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Test deck</title><style>${STYLE}${css}</style></head>
<body>
<div id="impress"${rootAttributes ? ` ${rootAttributes}` : ''}>
${Array.isArray(steps) ? stepsHtml(steps) : steps}
</div>
<script src="impress.js"></script>
<script>${START}</script>
${script ? `<script src="impresario.${script}.js" ${scriptAttributes}></script>\n` : ''}${after ? `<script>${after}</script>\n` : ''}</body>
</html>
`;
}
