import { indentNodeProp, LRLanguage, type TreeIndentContext } from '@codemirror/language';
import { parser as cssParser } from '@lezer/css';
import { configureNesting, parser } from '@lezer/html';

/** One step in from the line where the element or tag starts, except for the line that ends it. */
const indentInside =
  (closing: RegExp) =>
  (context: TreeIndentContext): number =>
    context.lineIndent(context.node.from) + (closing.test(context.textAfter) ? 0 : context.unit);

/** HTML with CSS in it. CodeMirror's own package would bring a JavaScript parser, a tenth of the whole editor. */
export const htmlLanguage = LRLanguage.define({
  name: 'html',
  parser: parser.configure({
    props: [
      indentNodeProp.add({
        Element: indentInside(/^\s*<\//),
        'OpenTag SelfClosingTag': indentInside(/^\s*\/?>/),
      }),
    ],
    wrap: configureNesting(
      [{ tag: 'style', parser: cssParser }],
      [{ name: 'style', parser: cssParser.configure({ top: 'Styles' }) }],
    ),
  }),
  languageData: { commentTokens: { block: { open: '<!--', close: '-->' } }, indentOnInput: /^\s*<\/$/ },
});
