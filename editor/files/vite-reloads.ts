import { decodePath } from '../../deck/assets/paths';
import type { Drafts } from './drafts';
import type { Reloading } from './reloading';

interface ViteUpdate {
  path?: string;
  triggeredBy?: string;
}

/** Takes Vite's reloads over, so that the camera and unsaved edits outlast them. */
export function followVite(moduleAddress: string, reloading: Reloading, drafts: Drafts): void {
  const script = Object.assign(document.createElement('script'), { type: 'module', src: moduleAddress });
  const tag = document.querySelector<HTMLElement>('script[data-impresario-deck]')!;
  script.nonce = tag.nonce;
  // It runs once it has been in the page, which is then as it was.
  document.head.appendChild(script).remove();

  addEventListener('impresario:reload', (event) => {
    event.preventDefault();
    const { path, triggeredBy } = (event as CustomEvent<ViteUpdate>).detail;
    // The editor watches the page's own file by itself, and can tell its own saves.
    const isForPage =
      path?.endsWith('.html') || triggeredBy?.replaceAll('\\', '/').endsWith(decodePath(tag.dataset.page!));
    if (!isForPage) void reloading.reload();
  });
  // Vite reloads unasked when its server is back, which must not be held up by a question.
  addEventListener('impresario:disconnect', async () => (reloading.isExpected = await drafts.flush()));
  addEventListener('pagehide', () => reloading.handOver());
}
