import type { Paragraph } from './paragraphs';

const BULLET = /(?:[-*+]|\d+[.)])(?=[\t ]|$)/g;

/** A prefix as the later lines under it have it: with spaces for its bullets. */
const blanked = (prefix: string): string => prefix.replace(BULLET, ({ length }) => ' '.repeat(length));

/** Works out the indentation, bullets and `>` marks of each paragraph in turn, following those of its neighbours. */
export class Margins {
  /** For each list, item and quotation that is open: the start of a line in it. For a list, that of its last item. */
  #open: (string | undefined)[] = [];

  /** With `isWide`, all that is in an item is indented by four, which markdown-js needs beyond the simplest lists. */
  constructor(
    private readonly bullet: string,
    private readonly isWide: boolean,
  ) {}

  /** The start of a line that is inside the first `depth` containers of the last paragraph. */
  at(path: readonly string[], depth = path.length): string {
    const inner = path.slice(0, depth).findLastIndex((name) => name === 'li' || name === 'blockquote');
    return this.#open[inner] ?? '';
  }

  /** Makes up the prefix of the next paragraph. `laterItem` is that of a later item in its list, if the source has one. */
  prefixFor({ path, shared }: Paragraph, laterItem?: string): string {
    let prefix = this.at(path, shared);
    for (let depth = shared; depth < path.length; depth++) {
      if (path[depth] === 'blockquote') prefix += '> ';
      if (path[depth] !== 'li') continue;
      const earlier = depth === shared ? this.#open[depth - 1] : undefined;
      const start = /\d+/.exec(path[depth - 1] ?? '')?.[0];
      const later = depth === path.length - 1 && depth - shared < 2 ? laterItem : undefined;
      if (earlier) prefix = earlier.replace(/\d+/, (number) => `${Number(number) + 1}`);
      else if (later) prefix = later.replace(/\d+/, start ?? '$&');
      else prefix += start ? `${start}. ` : `${this.bullet} `;
    }
    return prefix;
  }

  /** Notes the prefix that the next paragraph has. */
  enter({ path, shared }: Paragraph, prefix: string): void {
    this.#open.length = shared;
    let end = 0;
    path.forEach((name, depth) => {
      const isNew = depth >= shared;
      if (name === 'blockquote') end = prefix.indexOf('>', end) + 1;
      if (name === 'blockquote' && isNew) this.#open[depth] = `${blanked(prefix.slice(0, end))} `;
      if (name !== 'li' || !isNew) return;
      const [whole = '', indent = '', mark = '', space = ''] =
        /^([\t ]*)(\S+)([\t ]*)/.exec(prefix.slice(end)) ?? [];
      const outer = blanked(prefix.slice(0, end)) + indent;
      const width = mark.length + (space.length || 1);
      this.#open[depth - 1] = outer + mark + (space || ' ');
      this.#open[depth] =
        outer + (space === '\t' ? space : ' '.repeat(this.isWide ? Math.max(width, 4) : width));
      end += whole.length;
    });
  }
}
