/** Content as a text field shows it, and the way back. */
export interface Outdented {
  readonly text: string;
  /** Gives edited text the indentation and the outer white space that were taken off. */
  restore(edited: string): string;
}

/** Takes off the blank lines around some content, and the indentation that all its lines share. */
export function outdent(content: string): Outdented {
  const head = /^\s*\n/.exec(content)?.[0] ?? '';
  const tail = content.trim() ? content.slice(content.trimEnd().length) : '';
  const body = content.slice(head.length, content.length - tail.length);
  const indents = body.match(/^[ \t]*(?=\S)/gm) ?? [''];
  const shortest = indents.reduce((least, indent) => (indent.length < least.length ? indent : least));
  const indent = head && indents.every((each) => each.startsWith(shortest)) ? shortest : '';
  return {
    text: body.replace(new RegExp(`^${indent}(?=[ \\t]*\\S)`, 'gm'), ''),
    restore: (edited) => head + edited.replace(/^(?=[ \t]*\S)/gm, indent) + tail,
  };
}
