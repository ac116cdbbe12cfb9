const CODE_BLOCK = /<pre\b[^]*?<\/pre>/gi;
const SPAN_TAG = /<\/?span\b[^>]*>/gi;

const hasSpansInCode = (html: string): boolean =>
  (html.match(CODE_BLOCK) ?? []).some((block) => /<span\b/i.test(block));

/**
 * A slide's HTML before and after typing, less the spans that a highlighting script put into its code. The source has
 * no such spans, so an edit that crossed one could not be written.
 */
export function withoutHighlighting(source: string, before: string, after: string): [string, string] {
  if (hasSpansInCode(source) || !hasSpansInCode(before)) return [before, after];
  const plain = (html: string): string => html.replace(CODE_BLOCK, (block) => block.replace(SPAN_TAG, ''));
  return [plain(before), plain(after)];
}
