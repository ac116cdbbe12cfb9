/** Markdown as HTML, with its code coloured and only such tags as belong on a slide. */
import highlighter from 'highlight.js';
import MarkdownIt from 'markdown-it';

const KNOWN_TAGS = new Set(
  `a abbr audio b blockquote br caption center cite code col colgroup dd del details div dl dt em figcaption figure font
  h1 h2 h3 h4 h5 h6 hr i iframe img ins kbd li mark ol p picture pre q s samp section small source span strong sub summary sup
  table tbody td tfoot th thead time tr u ul var video wbr v-click v-clicks v-after style script
  svg g defs path circle ellipse line polygon polyline rect text tspan use`.split(/\s+/),
);

export type Warn = (warning: string) => void;

const TAG = /<!--[^]*?-->|<(\/?)([a-z][\w.:-]*)((?:"[^"]*"|'[^']*'|[^<>"'])*)>/gi;

/**
 * Leaves out the tags of components, such as Slidev's, and keeps what is inside them. A word in angle brackets that
 * nothing in `source` closes, as in `List<String>`, stays the text that it is.
 */
function withKnownTags(html: string, source: string, warn: Warn): string {
  return html.replace(TAG, (whole, _slash, name?: string, rest = '') => {
    if (!name || KNOWN_TAGS.has(name.toLowerCase())) return whole;
    if (!/[=/]/.test(rest) && !source.includes(`</${name}`)) return `&lt;${whole.slice(1)}`;
    warn(`<${name}> is not a tag for a slide, and was left out`);
    return '';
  });
}

function highlight(code: string, info: string, warn: Warn): string {
  const language = /^[\w#+-]*/.exec(info)![0];
  if (/^(mermaid|plantuml)$/i.test(language)) warn(`a ${language} diagram is shown as its code`);
  return highlighter.getLanguage(language)
    ? highlighter.highlight(code, { language, ignoreIllegals: true }).value
    : '';
}

/** With `isMarp`, a line break stays one, and the items of a list with `*` or `1)` come one by one. */
export function renderMarkdown(source: string, isMarp: boolean, warn: Warn): string {
  const markdown = new MarkdownIt({
    html: true,
    linkify: true,
    breaks: isMarp,
    highlight: (code, info) => highlight(code, info, warn),
  });
  markdown.linkify.set({ fuzzyLink: false });
  const { rules } = markdown.renderer;
  rules.html_block = rules.html_inline = (tokens, index) =>
    withKnownTags(tokens[index]!.content, source, warn);
  const tokens = markdown.parse(source, {});
  for (const token of tokens) {
    if (isMarp && token.type === 'list_item_open' && /^[*)]$/.test(token.markup))
      token.attrSet('class', 'substep');
    if (token.type === 'inline' && token.content.startsWith('$$')) warn('a formula is shown as its TeX');
  }
  return markdown.renderer.render(tokens, markdown.options, {});
}
