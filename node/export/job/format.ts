import type { DeckTarget } from '../../../host/server/served-deck';
import type { Task } from '../../task/task';
import type { ExportOptions, ExportResult } from './options';

export interface ExportJob {
  readonly target: DeckTarget;
  readonly options: ExportOptions;
  /** The ending of `options.output`, in lower case and with its dot. */
  readonly extension: string;
  readonly task: Task;
  /** The editor's own `play(ms)` queue, in place of the one that the page builds. */
  readonly queueMs?: (number | null)[];
}

/** What each file in `formats/` exports as `format`. It loads anything heavy only when it writes. */
export interface ExportFormat {
  readonly extensions: readonly string[];
  /** Writes atomically. By default the result is the one file `options.output`. */
  write(job: ExportJob): Promise<Partial<Omit<ExportResult, 'warnings'>>>;
}
