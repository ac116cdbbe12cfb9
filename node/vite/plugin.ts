import { AsyncLocalStorage } from 'node:async_hooks';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { relative, sep } from 'node:path';
import type { IndexHtmlTransformContext, Plugin } from 'vite';
import { withFaultListener } from '../../deck/assets/fault-listener';
import { encodePath } from '../../deck/assets/paths';
import { withEditorTag } from '../../deck/assets/scripts';
import { InputError } from '../../deck/input-error';
import { decodeFile } from '../../deck/source/encoding';
import { parseMarkup } from '../../deck/source/markup';
import { sendFailure } from '../../host/server/answers';
import { newSecret } from '../../host/server/gate';
import { EditedPages } from './edited-pages';
import { originOf } from './this-machine';

const FOLDER = '@impresario/';
const RELOADS_MODULE = `/${FOLDER}reloads.js`;

/**
 * Lets the editor take a reload over, so that it can first put its edits and its camera in safety.
 * Vite skips a reload that names another page.
 */
const RELOADS_CODE = `
const tell = (name, detail) => dispatchEvent(new CustomEvent('impresario:' + name, { cancelable: true, detail }));
import.meta.hot?.on('vite:beforeFullReload', (update) => {
  if (!tell('reload', update)) update.path = '/${FOLDER}none.html';
});
import.meta.hot?.on('vite:ws:disconnect', () => tell('disconnect'));
`;

/** A page holds a deck if it has impress.js's root, or names impress.js and has steps under another root. */
function holdsDeck(html: string): boolean {
  if (!/\bimpress\b/i.test(html)) return false;
  try {
    return parseMarkup(html).root !== null;
  } catch {
    // It has too many steps, which the editor says.
    return true;
  }
}

/** The address that the browser asked for tells a policy which origin to admit, but a transform is not told it. */
const currentRequest = new AsyncLocalStorage<IncomingMessage>();

async function addEditor(
  html: string,
  { server, filename, originalUrl }: IndexHtmlTransformContext,
  pages: EditedPages,
  start: string,
): Promise<string> {
  const bytes = pages.unsavedAt(originalUrl) ?? (await readFile(filename).catch(() => undefined));
  if (!bytes || !holdsDeck(bytes.toString())) return html;
  const { base, root } = server!.config;
  const path = `/${relative(root, filename).replaceAll(sep, '/')}`;
  const attributes = await pages.attributesFor(filename, bytes, base + encodePath(path.slice(1)));
  const request = currentRequest.getStore();
  const sources = { folder: request ? originOf(request) + pages.folder : "'self'", nonce: newSecret() };
  const reloads = {
    'data-reloads': base + RELOADS_MODULE.slice(1),
    'data-page': encodePath(path),
    'data-start': start,
  };
  return withEditorTag(withFaultListener(html), { ...attributes, ...reloads }, sources);
}

/** The plugins that `impresario/vite` gives. One acts before Vite changes a page, and the other after. */
export function editorPlugins(start: string = 'edit'): Plugin[] {
  if (start !== 'edit' && start !== 'present')
    throw new InputError(`impresario: start must be "edit" or "present", not "${start}"`);
  // A restart makes the new server before it closes the old one, with the same plugins if they are given inline.
  const pagesOf = new WeakMap<object, EditedPages>();

  const unsavedSource: Plugin = {
    name: 'impresario:unsaved',
    apply: 'serve',
    enforce: 'pre',
    transformIndexHtml: {
      order: 'pre',
      handler(html, { server, originalUrl }) {
        const unsaved = server && pagesOf.get(server.config)?.unsavedAt(originalUrl);
        return unsaved ? decodeFile('.html', unsaved) : html;
      },
    },
  };

  const editor: Plugin = {
    name: 'impresario',
    apply: 'serve',
    resolveId: (id) => (id === RELOADS_MODULE ? id : undefined),
    load: (id) => (id === RELOADS_MODULE ? RELOADS_CODE : undefined),
    configureServer({ config, middlewares, httpServer }) {
      const pages = new EditedPages(config.base + FOLDER);
      pagesOf.set(config, pages);
      httpServer?.once('close', () => void pages.close());
      middlewares.use((request, response, next) => {
        const path = request.url!.split('?')[0]!;
        if (!path.startsWith(pages.folder) || path.endsWith(RELOADS_MODULE))
          return currentRequest.run(request, next);
        pages
          .answer(request, response, path.slice(pages.folder.length))
          .catch((error: unknown) => sendFailure(request, response, error));
      });
    },
    transformIndexHtml: {
      order: 'post',
      handler(html, context) {
        const pages = context.server && pagesOf.get(context.server.config);
        return pages ? addEditor(html, context, pages, start) : html;
      },
    },
  };
  return [unsavedSource, editor];
}
