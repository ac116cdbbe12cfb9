import { markdownParts } from '../deck/model/markdown';
import type { ParsedDeck } from '../deck/model/open';
import type { Release } from '../deck/placement/release';
import { hasClass } from '../deck/source/attributes';
import { type Tag, textOf } from '../deck/source/markup';
import type { Stage } from './stage';
import { trustedHtml } from './trusted-html';
import { pageRenderer } from './written-content';

/**
 * Tells 2.0.0 from later copies by what the page has now made of a source's Markdown. Those take the indentation
 * off and prefer marked, which a running page does not otherwise say.
 */
export function markdownRelease({ release, root }: Stage): (source: ParsedDeck) => Release {
  const later = { ...release, dedentsMarkdown: true };
  if (!release.relativeFrames) return () => release;
  if (!Object.hasOwn(window, 'markdown')) return () => (Object.hasOwn(window, 'marked') ? later : release);
  const shown = new Set([...root.querySelectorAll('.markdown')].map(({ textContent }) => textContent));
  return ({ markup, codec }) => {
    const explains = (each: Release, tag: Tag): boolean => {
      const template = document.createElement('template');
      const [markdown] = markdownParts(codec.readable(textOf(tag)), each);
      const html = pageRenderer({ release: each })?.(markdown!, tag.attributes['data-markdown-dialect']);
      template.innerHTML = trustedHtml(html ?? '');
      return shown.has(template.content.textContent);
    };
    const telling = markup.tags.find(
      (tag) => hasClass(tag, 'markdown') && explains(release, tag) !== explains(later, tag),
    );
    return telling && explains(later, telling) ? later : release;
  };
}
