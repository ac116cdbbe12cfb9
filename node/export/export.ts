import { withTargets } from '../../host/server/served-deck';
import type { ExportOptions, ExportResult } from './job/options';

/** Writes a deck in the format that the ending of `output` names. */
export async function exportDeck(deck: string, options: ExportOptions): Promise<ExportResult> {
  const { exportTarget } = await import('./export-target');
  return withTargets(options, (locate) => exportTarget(() => locate(deck), options));
}
