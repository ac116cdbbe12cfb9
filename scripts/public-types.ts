import { readFileSync } from 'node:fs';

const GLOBALS = `/** \`window.ImpressJS\` with \`impresario.play.js\`. */
export type PlayApi = StageApi & PlayerApi;

/** \`window.ImpressJS\` with \`impresario.edit.js\`. */
export type EditApi = PlayApi & EditorApi;

declare global {
  /** The editor's calls are there only with \`impresario.edit.js\`. */
  var ImpressJS: EditApi;

  interface DocumentEventMap extends PlayerEventMap {
    'impresario:change': CustomEvent<{ ids: string[] }>;
  }
}
`;

/** The package's declarations: each folder's `public-types.ts`, which import nothing, and the globals. */
export function publicTypes(): string {
  const parts = ['stage', 'player', 'editor'].map((folder) =>
    readFileSync(`${folder}/public-types.ts`, 'utf8'),
  );
  return [...parts, GLOBALS].join('\n');
}
