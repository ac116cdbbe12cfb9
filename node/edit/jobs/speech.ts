/** What is behind the editor's button that speaks the notes. A page chooses among the system's voices, and no more. */
import { messageOf } from '../../../deck/input-error';
import { MAX_DECK_BYTES } from '../../../deck/model/open';
import { listEdits, type NarrateMessage } from '../../../deck/timing/narrate-messages';
import { DEFAULT_TIMEOUT_MS } from '../../../host/deadline';
import { deckFromBytes } from '../../../host/files/read-deck';
import { readBody, Refusal, type RouteCall } from '../../../host/server/route';
import { commandEngine, parseCommand } from '../../narrate/engines/command';
import type { Voice } from '../../narrate/engines/engine';
import { systemEngine } from '../../narrate/engines/system';
import { makeNarration } from '../../narrate/narrate-deck';
import { Task } from '../../task/task';

let speakCommand: string[] | undefined;
let running: { signal: AbortSignal; ended: Promise<unknown> } | undefined;

/** Has the editor speak with this engine. Throws an `InputError` for a command that cannot work. */
export function useSpeakCommand(command: string): void {
  speakCommand = parseCommand(command);
}

export async function listVoices({ signal }: RouteCall): Promise<{ engine: string | null; voices: Voice[] }> {
  const terms = { signal, timeoutMs: DEFAULT_TIMEOUT_MS };
  const engine = speakCommand ? commandEngine(speakCommand, terms) : systemEngine(terms);
  return { engine: engine?.name ?? null, voices: (await engine?.voices()) ?? [] };
}

async function run(call: RouteCall): Promise<void> {
  const { request, response, query, location, signal } = call;
  const bytes = await readBody(request, MAX_DECK_BYTES / 2 ** 20);
  const voice = query.get('voice') || undefined;
  if (voice !== undefined && !(await listVoices(call)).voices.some(({ name }) => name === voice))
    throw new Refusal(400, 'there is no such voice');
  const steps = query.get('steps');
  if (steps !== null && !/^\d+(,\d+)*$/.test(steps))
    throw new Refusal(400, 'the steps must be a list of indexes');

  response.writeHead(200, { 'Content-Type': 'application/x-ndjson', 'X-Content-Type-Options': 'nosniff' });
  response.flushHeaders();
  const tell = (message: NarrateMessage): unknown => response.write(`${JSON.stringify(message)}\n`);
  try {
    const task = new Task({
      signal,
      onWarning: (text) => tell({ kind: 'warning', text }),
      onProgress: ({ done, message }) => tell({ kind: 'progress', done, message }),
    });
    await location.archive?.refresh();
    const { edits, result } = await makeNarration({
      ...{ location, task },
      deck: await deckFromBytes(location, bytes, { impress: query.get('impress') || undefined }, task.warn),
      options: {
        speak: speakCommand,
        voice,
        rate: query.get('rate') || undefined,
        replace: query.has('replace'),
      },
      stepIndexes: steps === null ? undefined : new Set(steps.split(',').map(Number)),
      inTurn: (write) => call.live.inTurn(write),
    });
    tell({ kind: 'finished', summary: result.summary, edits: listEdits(edits) });
  } catch (error) {
    tell({ kind: 'failed', text: messageOf(error) });
  } finally {
    response.end();
  }
}

/** The body is the deck as edited. Answers with lines of `NarrateMessage`; closing the connection cancels. */
export async function narrate(call: RouteCall): Promise<void> {
  if (running?.signal.aborted) await running.ended;
  if (running) throw new Refusal(409, 'the notes are being spoken already');
  const work = run(call).finally(() => (running = undefined));
  running = { signal: call.signal, ended: work.catch(() => {}) };
  await work;
}
