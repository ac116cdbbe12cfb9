export interface NewOptions {
  /** A Markdown file to make the slides from. */
  from?: string;
  /** `paper` (the default), `night` or `poster`. */
  theme?: string;
  /** A layout of `impresario arrange`. By default each section is a group. */
  layout?: string;
}

export interface NewResult {
  /** The path of the deck's HTML file. */
  deck: string;
  /** Every file that was written. */
  files: string[];
  slides: number;
  warnings: string[];
}
