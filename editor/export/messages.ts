/** The lines of JSON with which `impresario edit` answers a request to record or to export. */
export type JobMessage =
  | { kind: 'progress'; done: number; message: string; leftMs?: number; frame?: number; frames?: number }
  | { kind: 'warning'; text: string }
  | { kind: 'failed'; text: string }
  /** The route `video?id=…` or `exported?id=…` now gives the file. */
  | { kind: 'finished'; id: string; leftOut?: { heading: string; addresses: readonly string[] }[] };
