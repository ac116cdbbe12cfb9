/** What is behind the editor's Export dialog: one job at a time, and the last video and export kept for download. */
import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { messageOf } from '../../../deck/input-error';
import { MAX_DURATION_MS } from '../../../deck/time-text';
import type { JobMessage } from '../../../editor/export/messages';
import { fileError } from '../../../host/files/file-error';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../../host/files/temporary-folders';
import { readBody, Refusal, type RouteCall } from '../../../host/server/route';
import { sendFile } from '../../../host/server/send-file';
import type { ExportResult } from '../../export/job/options';
import type { BrowserOptions } from '../../task/options';

export type JobKind = 'video' | 'export';

/** The options that recording and exporting share. */
export interface JobOptions extends BrowserOptions {
  size?: string;
  from?: string;
  to?: string;
  queueMs?: (number | null)[];
}

/** Makes one file in an empty folder, under the name that it is to be downloaded with. */
export type Work = (
  folder: string,
  body: Buffer,
  options: JobOptions,
) => Promise<{ path: string; leftOut?: ExportResult['leftOut'] }>;

/** The deck and a narration together. */
const MAX_UPLOAD_MB = 600;

let running: { signal: AbortSignal; ended: Promise<unknown> } | undefined;
const kept = new Map<JobKind, { id: string; folder: string; path: string }>();

function queueOf(text: string | null): (number | null)[] | undefined {
  if (text === null) return undefined;
  const entries = /^\[(.*)\]$/.exec(text)?.[1]!.split(',') ?? ['?'];
  const queueMs = entries.map((entry) => (entry === 'null' || entry === '' ? null : Number(entry)));
  if (queueMs.every((ms) => ms === null || (ms >= 0 && ms <= MAX_DURATION_MS))) return queueMs;
  throw new Refusal(400, 'the queue must be a list of durations');
}

async function run(call: RouteCall, kind: JobKind, work: Work): Promise<void> {
  const { request, response, query, signal } = call;
  const queueMs = queueOf(query.get('queue'));
  const body = await readBody(request, MAX_UPLOAD_MB);
  const deckBytes = Number(query.get('deckBytes') ?? body.length);
  if (!(deckBytes > 0 && deckBytes <= body.length)) throw new Refusal(400, 'the deck is missing');

  const folder = makeTemporaryFolder('recordings');
  response.writeHead(200, { 'Content-Type': 'application/x-ndjson', 'X-Content-Type-Options': 'nosniff' });
  response.flushHeaders();
  const tell = (message: JobMessage): unknown => response.write(`${JSON.stringify(message)}\n`);
  try {
    const { path, leftOut } = await work(folder, body, {
      ...{ signal, queueMs, offline: query.has('offline') },
      size: query.get('size') ?? undefined,
      from: query.get('from') ?? undefined,
      to: query.get('to') ?? undefined,
      colorScheme: (query.get('color-scheme') as BrowserOptions['colorScheme']) ?? undefined,
      onWarning: (text) => tell({ kind: 'warning', text }),
      onProgress: (progress) => tell({ kind: 'progress', ...progress }),
    });
    const id = randomUUID();
    if (kept.has(kind)) removeTemporaryFolder(kept.get(kind)!.folder);
    kept.set(kind, { id, folder, path });
    tell({ kind: 'finished', id, leftOut });
  } catch (error) {
    removeTemporaryFolder(folder);
    tell({ kind: 'failed', text: messageOf(fileError('write', `the ${kind}`, error)) });
  } finally {
    response.end();
  }
}

/** Answers with lines of `JobMessage`. The caller cancels by closing the connection. */
export async function runJob(call: RouteCall, kind: JobKind, work: Work): Promise<void> {
  // One that was cancelled takes a moment to close its browser.
  if (running?.signal.aborted) await running.ended;
  if (running) throw new Refusal(409, 'another recording or export of this deck is under way');
  const ended = run(call, kind, work).finally(() => (running = undefined));
  running = { signal: call.signal, ended: ended.catch(() => {}) };
  await ended;
}

export function sendMade({ request, response, query }: RouteCall, kind: JobKind): void {
  const made = kept.get(kind);
  if (made?.id !== query.get('id')) throw new Refusal(404, `that ${kind} has been replaced by a later one`);
  const name = encodeURIComponent(basename(made.path)).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  response.setHeader('Content-Disposition', `attachment; filename*=UTF-8''${name}`);
  sendFile(request, response, made.path);
}
