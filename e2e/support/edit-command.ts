import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type IncomingHttpHeaders, request } from 'node:http';
import { createInterface } from 'node:readline';
import { COMMAND } from './command';
import { test as base } from './fixtures';

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

interface Sending {
  method?: string;
  /** A header that is `undefined` is left out. */
  headers?: Record<string, string | undefined>;
  body?: string | Uint8Array;
}

interface Starting {
  args?: string[];
  /** No file that it writes may grow past this many blocks, as on a full disk. Needs a POSIX shell. */
  maxFileBlocks?: number;
}

/** A running `impresario edit`. */
export class EditCommand {
  readonly origin: string;
  readonly token: string;
  /** What it has printed on standard error so far. */
  stderr = '';

  constructor(
    readonly url: string,
    private readonly child: ChildProcess,
  ) {
    child.stderr!.on('data', (chunk) => (this.stderr += chunk));
    this.origin = new URL(url).origin;
    this.token = new URL(url).pathname.split('/')[1]!;
  }

  /** Sends a request whose path is not tidied up on the way, as `fetch` would. */
  send(path: string, { method = 'GET', headers = {}, body }: Sending = {}): Promise<Answer> {
    const given = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
    return new Promise((resolve, reject) => {
      const options = { path, method, headers: given, agent: false };
      const sent = request(this.origin, options, (response) => {
        const answer = (chunks: Buffer[]) =>
          resolve({ status: response.statusCode!, headers: response.headers, body: Buffer.concat(chunks) });
        response.toArray().then(answer, reject);
      });
      sent.on('error', reject).end(body);
    });
  }

  /** Gets an address as the deck would write it. */
  get(address: string, headers?: Sending['headers']): Promise<Answer> {
    return this.send(new URL(address, this.url).pathname, { headers });
  }

  /** Calls a route as the editor does. */
  call(route: string, sending: Sending = {}): Promise<Answer> {
    const headers = { Origin: this.origin, 'X-Impresario-Token': this.token, ...sending.headers };
    return this.send(`/${this.token}/.impresario/${route}`, { ...sending, headers });
  }

  async version(): Promise<string> {
    return (await this.call('source')).headers.etag!;
  }

  async save(body: string | Uint8Array, headers: Sending['headers'] = {}): Promise<Answer> {
    const version = 'If-Match' in headers ? undefined : await this.version();
    return this.call('source', { method: 'PUT', body, headers: { 'If-Match': version, ...headers } });
  }

  /** Ends it, and gives its exit status. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    if (this.child.kill(signal)) await once(this.child, 'exit');
    return this.child.exitCode;
  }
}

async function start(deck: string, { args = ['--port', '0'], maxFileBlocks }: Starting = {}) {
  const command = [process.execPath, COMMAND, 'edit', deck, '--no-open', ...args];
  if (maxFileBlocks) command.unshift('sh', '-c', `ulimit -f ${maxFileBlocks} && exec "$@"`, 'sh');
  const child = spawn(command[0]!, command.slice(1), { stdio: ['ignore', 'pipe', 'pipe'] });
  const errors = child.stderr.toArray();
  for await (const line of createInterface({ input: child.stdout })) return new EditCommand(line, child);
  throw new Error(`edit printed no address: ${Buffer.concat(await errors)}`);
}

/** The usual `test`, with `edit(deck)`, which starts the command and stops it after the test. */
export const test = base.extend<{ edit: typeof start }>({
  edit: async ({ site }, use) => {
    const started: EditCommand[] = [];
    await use(async (deck, starting) => {
      const command = await start(deck.startsWith(site.folder) ? deck : site.path(deck), starting);
      started.push(command);
      return command;
    });
    await Promise.all(started.map((command) => command.stop()));
  },
});

/** A valid PNG of one pixel. */
export const PIXEL_PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);
