/** The DevTools protocol over a browser's pipes: JSON messages, each ended by a zero byte. */
import { EventEmitter } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping';

type Commands = ProtocolMapping.Commands;

export type Send = <Method extends keyof Commands>(
  method: Method,
  ...params: Commands[Method]['paramsType']
) => Promise<Commands[Method]['returnType']>;

const BROWSER_CLOSED = 'the browser has closed';

interface Message {
  id?: number;
  sessionId?: string;
  method?: string;
  params?: { sessionId?: string };
  result?: unknown;
  error?: { message: string };
}

interface Call {
  resolve(result: never): void;
  reject(error: Error): void;
}

/** The commands and events of one target: the browser, or a page. */
export class Session extends EventEmitter<{
  [Name in keyof ProtocolMapping.Events]: ProtocolMapping.Events[Name];
}> {
  private readonly calls = new Map<number, Call>();
  private lastId = 0;
  private endReason?: string;
  private onEnd!: (error: Error) => void;
  /** Rejects when the target has closed or crashed. */
  readonly ended = new Promise<never>((_resolve, reject) => (this.onEnd = reject));

  constructor(private readonly write: (message: object) => void) {
    super();
    this.ended.catch(() => {});
    this.on('Inspector.targetCrashed', () => this.end('the page crashed'));
  }

  readonly send: Send = (method, ...[params]) =>
    new Promise((resolve, reject) => {
      if (this.endReason) return reject(new Error(this.endReason));
      this.calls.set(++this.lastId, { resolve, reject });
      this.write({ id: this.lastId, method, params });
    });

  /** Sends a command whose failure is of no consequence, such as one to a page that may have gone. */
  tell<Method extends keyof Commands>(method: Method, ...params: Commands[Method]['paramsType']): void {
    this.send(method, ...params).catch(() => {});
  }

  receive({ id, method, params, result, error }: Message): void {
    if (id === undefined) return void (this as EventEmitter).emit(method!, params);
    const call = this.calls.get(id);
    this.calls.delete(id);
    if (error) call?.reject(new Error(error.message));
    else call?.resolve(result as never);
  }

  /** Makes every call fail, those that wait for an answer too. */
  end(reason: string): void {
    this.endReason ??= reason;
    for (const call of this.calls.values()) call.reject(new Error(this.endReason));
    this.calls.clear();
    this.onEnd(new Error(this.endReason));
  }
}

export class Connection {
  /** The browser's own session. */
  readonly root: Session;
  private readonly sessions = new Map<string | undefined, Session>();
  private unended: Buffer[] = [];
  private isClosed = false;

  constructor(
    private readonly toBrowser: Writable,
    fromBrowser: Readable,
  ) {
    this.root = this.session(undefined);
    // A broken pipe is closed too.
    for (const pipe of [toBrowser, fromBrowser]) pipe.on('error', () => {});
    fromBrowser.on('data', (chunk: Buffer) => this.read(chunk)).on('close', () => this.close());
  }

  session(sessionId: string | undefined): Session {
    const write = (message: object): unknown =>
      this.toBrowser.write(`${JSON.stringify({ ...message, sessionId })}\0`);
    if (!this.sessions.has(sessionId)) this.sessions.set(sessionId, new Session(write));
    const session = this.sessions.get(sessionId)!;
    if (this.isClosed) session.end(BROWSER_CLOSED);
    return session;
  }

  close(): void {
    this.isClosed = true;
    for (const session of this.sessions.values()) session.end(BROWSER_CLOSED);
  }

  private read(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(0); end >= 0; end = chunk.indexOf(0, (start = end + 1))) {
      const bytes = Buffer.concat([...this.unended.splice(0), chunk.subarray(start, end)]);
      this.deliver(JSON.parse(bytes.toString()));
    }
    if (start < chunk.length) this.unended.push(chunk.subarray(start));
  }

  private deliver(message: Message): void {
    this.sessions.get(message.sessionId)?.receive(message);
    if (message.method !== 'Target.detachedFromTarget') return;
    this.sessions.get(message.params!.sessionId)?.end('the page has closed');
    this.sessions.delete(message.params!.sessionId);
  }
}
