/** The lines of JSON with which `impresario edit` answers a request to record. */
export type RecordMessage =
  | { kind: 'progress'; done: number; frame: number; frames: number; leftMs?: number }
  | { kind: 'warning'; text: string }
  | { kind: 'failed'; text: string }
  /** The route `video?id=…` now gives the file. */
  | { kind: 'finished'; id: string };
