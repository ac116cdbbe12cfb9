/** What is behind the editor's Record button: one recording at a time, and the last one kept for download. */
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { messageOf } from '../../../deck/input-error';
import type { RecordMessage } from '../../../editor/record/messages';
import { fileError } from '../../../host/files/file-error';
import { parseSize } from '../../../host/files/read-deck';
import { readBody, Refusal, type RouteCall } from '../../../host/server/route';
import { sendFile } from '../../../host/server/send-file';
import {
  DEFAULT_FPS,
  DEFAULT_SIZE,
  parseVideoSettings,
  type VideoSettings,
} from '../../../recorder/settings';
import { recordTarget } from '../../record/record-target';

/** The deck and the narration together. */
const MAX_UPLOAD_MB = 600;

let folder: string | undefined;
let running: { signal: AbortSignal; ended: Promise<unknown> } | undefined;
let kept: { id: string; path: string; name: string } | undefined;

function scratchPath(name: string): string {
  if (!folder) {
    const made = (folder = mkdtempSync(join(tmpdir(), 'impresario-recordings-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return join(folder, name);
}

/** The body is the deck as edited, `deckBytes` long, and then the narration if there is one. */
async function run(call: RouteCall, settings: VideoSettings): Promise<void> {
  const { request, response, query, location, signal } = call;
  const body = await readBody(request, MAX_UPLOAD_MB);
  const deckBytes = Number(query.get('deckBytes') ?? body.length);
  if (!(deckBytes > 0 && deckBytes <= body.length)) throw new Refusal(400, 'the deck to record is missing');
  const deck = Buffer.from(body.subarray(0, deckBytes));
  const id = randomUUID();
  const path = scratchPath(`${id}.${settings.format}`);
  const audio = deckBytes < body.length ? scratchPath('narration') : undefined;

  response.writeHead(200, { 'Content-Type': 'application/x-ndjson', 'X-Content-Type-Options': 'nosniff' });
  response.flushHeaders();
  const tell = (message: RecordMessage): unknown => response.write(`${JSON.stringify(message)}\n`);
  try {
    if (audio) await writeFile(audio, body.subarray(deckBytes));
    await recordTarget(async () => ({ ...location, read: async () => deck }), {
      ...{ output: path, audio, signal },
      size: query.get('size') ?? undefined,
      fps: query.get('fps') ?? undefined,
      from: query.get('from') ?? undefined,
      to: query.get('to') ?? undefined,
      offline: query.has('offline'),
      onWarning: (text) => tell({ kind: 'warning', text }),
      onProgress: ({ done, frame, frames, leftMs }) =>
        tell({ kind: 'progress', done, frame, frames, leftMs }),
    });
    if (kept) await rm(kept.path, { force: true });
    kept = { id, path, name: `${parse(location.name).name}.${settings.format}` };
    tell({ kind: 'finished', id });
  } catch (error) {
    await rm(path, { force: true });
    tell({ kind: 'failed', text: messageOf(fileError('write', 'the video', error)) });
  } finally {
    if (audio) await rm(audio, { force: true });
    response.end();
  }
}

/** Answers with lines of `RecordMessage`. The caller cancels by closing the connection. */
export async function record(call: RouteCall): Promise<void> {
  const { query, signal } = call;
  const size = parseSize('the size', query.get('size') ?? DEFAULT_SIZE);
  const settings = parseVideoSettings(
    `video.${query.get('format') ?? 'mp4'}`,
    size,
    query.get('fps') ?? DEFAULT_FPS,
  );
  // One that was cancelled takes a moment to close its browser.
  if (running?.signal.aborted) await running.ended;
  if (running) throw new Refusal(409, 'another recording of this deck is under way');
  const work = run(call, settings).finally(() => (running = undefined));
  running = { signal, ended: work.catch(() => {}) };
  await work;
}

export function sendVideo({ request, response, query }: RouteCall): void {
  if (kept?.id !== query.get('id')) throw new Refusal(404, 'that video has been replaced by a later one');
  const name = encodeURIComponent(kept.name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  response.setHeader('Content-Disposition', `attachment; filename*=UTF-8''${name}`);
  sendFile(request, response, kept.path);
}
