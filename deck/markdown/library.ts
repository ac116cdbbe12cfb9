import { type Paragraph, paragraphsOf, plainText } from './paragraphs';

/** Turns Markdown into HTML, as the page's library does. */
export type Render = (markdown: string) => string;

/** A Markdown library, which is asked what it can do, since each has its own rules. */
export class Library {
  readonly #answers = new Map<string, boolean>();

  constructor(private readonly render: Render) {}

  read(markdown: string): Paragraph[] {
    return paragraphsOf(this.render(markdown));
  }

  /** Whether it passes tags and character references through, as marked does and markdown-js does not. */
  get takesHtml(): boolean {
    return this.#shows('a<b>b</b>', 'ab');
  }

  get hasFences(): boolean {
    return this.#shows('~~~\na\n~~~', 'a');
  }

  /** Whether a backslash escapes this character. */
  escapes(character: string): boolean {
    return this.#shows(`a\\${character}a`, `a${character}a`);
  }

  #shows(markdown: string, text: string): boolean {
    if (!this.#answers.has(markdown))
      this.#answers.set(markdown, plainText(this.read(markdown)[0]?.letters ?? []) === text);
    return this.#answers.get(markdown)!;
  }
}
