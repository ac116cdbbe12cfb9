import type { Route } from '../route';

/** Loaded at the first call, since it brings Playwright with it. */
const recordings = (): Promise<typeof import('../../record/editor-recordings')> =>
  import('../../record/editor-recordings');

export const routes: Route[] = [
  { method: 'POST', name: 'record', handle: async (call) => (await recordings()).record(call) },
  { method: 'GET', name: 'video', handle: async (call) => (await recordings()).sendVideo(call) },
];
