interface Policy {
  createHTML(html: string): string;
}

interface Host {
  readonly trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
  [shared: symbol]: Policy | undefined;
}

/** A page may make a policy of one name only once, and may hold two of our scripts. */
const SHARED = Symbol.for('impresario.policy');

/**
 * The deck's own markup, in the form that `innerHTML` and `DOMParser` take on a page that requires Trusted Types.
 * Nothing is sanitised. A page that lists its policies must list `impresario`.
 */
export function trustedHtml(html: string): string {
  const host = window as unknown as Host;
  try {
    host[SHARED] ??= host.trustedTypes?.createPolicy('impresario', { createHTML: (text) => text });
  } catch {
    // The page may still take plain text, or have a default policy.
    host[SHARED] = { createHTML: (text) => text };
  }
  return host[SHARED]?.createHTML(html) ?? html;
}
