import { withTargets } from '../../host/server/served-deck';
import type { RecordOptions, RecordResult } from './options';

/** Films a deck by its own timing. `deck` is an HTML file, a folder or zip that holds one, or an address. */
export async function record(deck: string, options: RecordOptions): Promise<RecordResult> {
  const { recordTarget } = await import('./record-target');
  return withTargets(options, (locate) => recordTarget(() => locate(deck), options));
}
