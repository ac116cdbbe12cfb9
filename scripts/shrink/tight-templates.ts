import { type Plugin, Visitor } from 'vite';
import { applySplices, type Splice } from '../../deck/source/splice.ts';

const TIGHTEN: Record<string, (text: string) => string> = {
  css: (text) =>
    text
      .replace(/\/\*[^]*?\*\//g, '')
      .replace(/\s+/g, ' ')
      .replace(/ ?([{};,]) ?/g, '$1')
      .replaceAll(': ', ':')
      .replaceAll(';}', '}'),
  html: (text) => text.replace(/\s*\n\s*/g, ' ').replaceAll(' >', '>'),
};

/** Takes the indentation and the comments out of Lit's `css` templates, and the indentation out of `html` ones. */
export function tightTemplates(): Plugin {
  return {
    name: 'tight-templates',
    transform: {
      filter: { id: /[\\/]editor[\\/].+\.ts$/ },
      handler(code): string {
        const pieces: Splice[] = [];
        new Visitor({
          TaggedTemplateExpression({ tag, quasi }): void {
            const tighten = tag.type === 'Identifier' ? TIGHTEN[tag.name] : undefined;
            for (const { start, value } of tighten ? quasi.quasis : []) {
              const at = code.indexOf(value.raw, start);
              pieces.push({ start: at, end: at + value.raw.length, text: tighten!(value.raw) });
            }
          },
        }).visit(this.parse(code));
        return applySplices(code, pieces);
      },
    },
  };
}
