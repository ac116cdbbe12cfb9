import type { Route } from '../../../host/server/route';

/** Loaded at the first call, since they bring Playwright with them. */
const jobs = (): Promise<typeof import('../jobs/job')> => import('../jobs/job');

export const routes: Route[] = [
  {
    method: 'POST',
    name: 'record',
    handle: async (call) => (await import('../jobs/recording')).record(call),
  },
  {
    method: 'POST',
    name: 'export',
    handle: async (call) => (await import('../jobs/exporting')).exportFile(call),
  },
  { method: 'GET', name: 'video', handle: async (call) => (await jobs()).sendMade(call, 'video') },
  { method: 'GET', name: 'exported', handle: async (call) => (await jobs()).sendMade(call, 'export') },
];
