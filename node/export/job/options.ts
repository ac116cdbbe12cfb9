import type { BrowserOptions } from '../../task/options';

export interface ExportOptions extends BrowserOptions {
  /** The file to write. Its ending chooses the format. */
  output: string;
  /** The size of the window and of the pages, such as `1920x1080`. */
  size?: string;
  /** A page for each substep. */
  substeps?: boolean;
  /** The notes with each slide. */
  notes?: boolean;
  /** The first slide: an id, or a number from 1. */
  from?: string | number;
  /** The last slide. */
  to?: string | number;
}

export interface ExportResult {
  /** The files that were written. */
  files: string[];
  warnings: string[];
  /** A line on what was written, where the name alone does not say it. */
  summary?: string;
  /** What a zip or a single HTML file could not take along, by the reason. Each is among the warnings too. */
  leftOut: { heading: string; addresses: readonly string[] }[];
}
