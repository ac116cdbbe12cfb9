import type { Route } from '../../../host/server/route';

const speech = (): Promise<typeof import('../jobs/speech')> => import('../jobs/speech');

export const routes: Route[] = [
  { method: 'POST', name: 'narrate', handle: async (call) => (await speech()).narrate(call) },
  { method: 'GET', name: 'voices', handle: async (call) => (await speech()).listVoices(call) },
];
