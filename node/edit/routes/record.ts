import type { Route } from '../../../host/server/route';

/** Loaded at the first call, since it brings Playwright with it. */
const recordings = (): Promise<typeof import('../jobs/recordings')> => import('../jobs/recordings');

export const routes: Route[] = [
  { method: 'POST', name: 'record', handle: async (call) => (await recordings()).record(call) },
  { method: 'GET', name: 'video', handle: async (call) => (await recordings()).sendVideo(call) },
];
