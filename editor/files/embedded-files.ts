type View = Window & typeof globalThis;

/**
 * Runs first in a deck that was exported as one file, and gives its scripts the files that they ask for by address.
 * `files` holds `data:` addresses by the files' old addresses from the deck, and `modules` are those in the import map.
 * Its source text is what is exported, so it must use nothing from outside itself.
 */
export function installEmbeddedFiles(
  files: Record<string, string>,
  modules: string[],
  modulePrefix: string,
): void {
  const WAS = 'data-impresario-was';
  const LATER = 'data-impresario-later-';
  const ATTRIBUTES = ['src', 'srcset', 'poster', 'data', 'href', 'style'];
  const deckAddress = location.href;

  function placeOf(address: string, base: string): string {
    try {
      const { protocol, host, pathname } = new URL(address, base);
      return `${protocol}//${host}${decodeURIComponent(pathname)}`;
    } catch {
      return '';
    }
  }

  const byPlace = new Map(Object.keys(files).map((key) => [placeOf(key, deckAddress), files[key]!]));
  const moduleByPlace = new Map(modules.map((key) => [placeOf(key, deckAddress), modulePrefix + key]));

  /** An address from the site's root is taken for the file whose address ends in the same way. */
  function rootedFile(address: string): string | undefined {
    const path = placeOf(address, 'x:/').slice('x://'.length);
    const ends = [...byPlace.keys()].map((place): [string, string] => [
      place,
      place.slice(placeOf('.', deckAddress).length - 1),
    ]);
    const found =
      ends.find(([place]) => place.endsWith(path)) ??
      ends.find(([, end]) => end[0] === '/' && path.endsWith(end));
    return found && byPlace.get(found[0]);
  }

  function lookUp(given: unknown, base: string): string | undefined {
    const address = String(given).trim();
    if (/^(data:|blob:|#|$)/.test(address)) return undefined;
    const found =
      byPlace.get(placeOf(address, base)) ?? (/^\/[^/]/.test(address) ? rootedFile(address) : undefined);
    return found && found + (/#.*/.exec(address)?.[0] ?? '');
  }

  /** A frame cannot go to a long `data:` address. */
  function blobAddress(address: string): string {
    const [, type, base64, fragment] = /^data:([^;,]*);base64,([^#]*)(.*)/.exec(address) ?? [];
    if (!base64) return address;
    const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    return URL.createObjectURL(new Blob([bytes], { type })) + fragment;
  }

  function attach(view: View, pageKey?: string): void {
    const { getAttribute, setAttribute } = view.Element.prototype;
    const base = (): string => (pageKey ? new URL(pageKey, deckAddress).href : view.document.baseURI);
    const file = (address: unknown): string | undefined => lookUp(address, base());
    const css = (text: string): string =>
      text.replace(/url\(\s*(["']?)(?!["']?data:)([^"'()]{1,500})\1\s*\)/gi, (whole, _quote, address) =>
        file(address) ? `url("${file(address)}")` : whole,
      );
    const markup = (text: string): string =>
      text.replace(
        /(<[a-z][^<>]{0,500}?\s)src=(["'])([^"'<>]{1,500})\2/gi,
        (whole, start, _quote, address) =>
          file(address) && !/^<(iframe|embed)/i.test(start)
            ? `${start}${WAS}="${address}" src="${file(address)}"`
            : whole,
      );

    /** Sets an attribute to the embedded file that `value` names. Gives whether there is one. */
    function embed(element: Element, name: string, value: unknown): boolean {
      const tag = element.localName;
      if (!ATTRIBUTES.includes(name) || (name === 'href' && tag !== 'link' && tag !== 'image')) return false;
      if (name === 'data' && tag !== 'object') return false;
      const text = String(value);
      const isList = name === 'style' || name === 'srcset';
      const inList = (): string =>
        name === 'style' ? css(text) : text.replace(/\S*[^\s,]/g, (address) => file(address) ?? address);
      const found = isList ? inList() : file(text);
      const isFrame = !isList && /^(iframe|embed|object)$/.test(tag);
      if (isFrame && element.hasAttribute(WAS) && !/^(data|blob):/.test(text))
        element.removeAttribute('srcdoc');
      if (!found || found === text) return false;
      if (!isList && name !== 'poster') setAttribute.call(element, WAS, text);
      // As a page's own text it keeps the deck's origin.
      const page = tag === 'iframe' && isFrame && /^data:text\/html;charset=utf-8,([^#]*)/.exec(found)?.[1];
      if (page) setAttribute.call(element, 'srcdoc', decodeURIComponent(page));
      else setAttribute.call(element, name, isFrame ? blobAddress(found) : found);
      return true;
    }

    /** What a script would have read of an attribute that now holds a file. */
    function oldAddress(element: Element, name: string): string | undefined {
      const holdsFile = /^(data|blob):/.test(getAttribute.call(element, name) ?? '');
      return (
        (holdsFile && name !== 'poster' && name !== 'srcset' && getAttribute.call(element, WAS)) || undefined
      );
    }

    function patchProperty(prototype: object, name: string): void {
      const { get, set } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
      if (!get || !set) return;
      Object.defineProperty(prototype, name, {
        get(this: Element) {
          const old = ATTRIBUTES.includes(name) && oldAddress(this, name);
          return old ? new URL(old, base()).href : get.call(this);
        },
        set(this: Element, value: unknown) {
          if (name === 'innerHTML') set.call(this, typeof value === 'string' ? markup(value) : value);
          else if (!embed(this, name, value)) set.call(this, value);
        },
      });
    }

    /** Has the argument at `index` of a function or constructor pass through `change`, which may give nothing. */
    function patchCall(
      owner: object,
      name: string,
      index: number,
      change: (text: string) => string | undefined,
    ): void {
      const changed = (values: unknown[]): unknown[] =>
        values.map(
          (value, at) => (at === index && change(String((value as Request)?.url ?? value))) || value,
        );
      Reflect.set(
        owner,
        name,
        new Proxy(Reflect.get(owner, name), {
          apply: (target, self, values) => Reflect.apply(target, self, changed(values)),
          construct: (target, values, kind) => Reflect.construct(target, changed(values), kind),
        }),
      );
    }

    function visit(element: Element): void {
      const name = element.localName === 'link' ? 'href' : 'src';
      const old = oldAddress(element, name);
      if (old && !file(old))
        byPlace.set(placeOf(old, base()), getAttribute.call(element, name)!.split('#')[0]!);
      for (const each of ATTRIBUTES) {
        const later = getAttribute.call(element, LATER + each);
        const value = later ?? getAttribute.call(element, each);
        if (value && embed(element, each, value) && later) {
          element.removeAttribute(LATER + each);
          if (element.localName === 'source') (element.parentElement as Partial<HTMLMediaElement>).load?.();
        }
      }
      const rules = element.localName === 'style' && element.textContent;
      if (rules && css(rules) !== rules) element.textContent = css(rules);
    }

    for (const kind of [
      'Image',
      'Script',
      'Media',
      'Video',
      'Source',
      'Track',
      'IFrame',
      'Embed',
      'Object',
      'Link',
    ])
      for (const name of ATTRIBUTES) patchProperty(Reflect.get(view, `HTML${kind}Element`).prototype, name);
    patchProperty(view.Element.prototype, 'innerHTML');
    view.Element.prototype.setAttribute = function (name, value): void {
      if (!embed(this, name, value)) setAttribute.call(this, name, value);
    };
    view.HTMLScriptElement.prototype.getAttribute = function (name): string | null {
      return oldAddress(this, name) ?? getAttribute.call(this, name);
    };
    for (const name of ['fetch', 'Audio', 'Worker']) patchCall(view, name, 0, file);
    patchCall(view.XMLHttpRequest.prototype, 'open', 1, file);
    patchCall(view, 'FontFace', 1, (text) => (text.includes('url(') ? css(text) : undefined));
    patchCall(view.CSSStyleSheet.prototype, 'insertRule', 0, css);
    patchCall(view.Element.prototype, 'insertAdjacentHTML', 1, markup);
    for (const name of ['write', 'writeln']) patchCall(view.Document.prototype, name, 0, markup);
    new view.MutationObserver((records) => {
      for (const { target, addedNodes } of records) {
        if (target instanceof view.Element) visit(target);
        for (const node of addedNodes)
          if (node instanceof view.Element)
            for (const element of [node, ...node.querySelectorAll('*')]) visit(element);
      }
    }).observe(view.document, { subtree: true, childList: true, attributeFilter: ATTRIBUTES });
    Object.assign(view, { ImpresarioFiles: { attach, meta, specifier } });
  }

  function meta(key: string): { url: string; resolve(address: string): string } {
    const url = new URL(key, deckAddress).href;
    return { url, resolve: (address) => new URL(address, url).href };
  }

  /** What the module `key` has to import in place of `given`. */
  function specifier(key: string, given: unknown): string {
    const address = String(given);
    const { url } = meta(key);
    if (!/^(\.*\/|\w+:)/.test(address)) return address;
    return moduleByPlace.get(placeOf(address, url)) ?? lookUp(address, url) ?? new URL(address, url).href;
  }

  attach(window);
}
