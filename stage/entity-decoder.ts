/**
 * Stands in for `entities/decode` where parse5 is bundled for browsers (see `vite.config.ts`). A browser knows every
 * character reference already, and that package's table would be a fourteenth of the editor's script.
 */

export const DecodingMode = { Legacy: 0, Attribute: 2 } as const;

/** All that can belong to a reference, and the `=` that decides about one with no semicolon in an attribute. */
const CANDIDATE = /#x[\da-f]+;?|#\d+;?|[a-z\d]{1,40}[;=]?/iy;

const readings = new Map<string, { inText: string; inAttribute: string }>();

function read(reference: string): { inText: string; inAttribute: string } {
  let reading = readings.get(reference);
  if (!reading) {
    const template = document.createElement('template');
    template.innerHTML = `<i title="${reference}">${reference}</i>`;
    const { textContent, title } = template.content.firstChild as HTMLElement;
    readings.set(reference, (reading = { inText: textContent, inAttribute: title }));
  }
  return reading;
}

/** The part of that package's decoder which parse5 calls, for a document that is given whole. */
export class HtmlEntityDecoder {
  private mode: number = DecodingMode.Legacy;

  constructor(private readonly emit: (codePoint: number, consumed: number) => void) {}

  startEntity(mode: number): void {
    this.mode = mode;
  }

  /** Reads from just after an `&`. Gives how many characters it took, that one included, or 0 for no reference. */
  write(html: string, offset: number): number {
    CANDIDATE.lastIndex = offset;
    const reference = `&${CANDIDATE.exec(html)?.[0] ?? ''}`;
    const text = read(reference)[this.mode === DecodingMode.Attribute ? 'inAttribute' : 'inText'];
    if (text === reference) return 0;
    for (const character of text) this.emit(character.codePointAt(0)!, reference.length);
    return reference.length;
  }
}
