import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './route';

const NOT_INVITED = 'Open the address that impresario printed when it started.';

export function newSecret(): string {
  return randomBytes(16).toString('hex');
}

export function isSecret(candidate: unknown, secret: string): boolean {
  const given = Buffer.from(String(candidate));
  return given.length === secret.length && timingSafeEqual(given, Buffer.from(secret));
}

/** Throws a `Refusal` unless a request comes from a page at `ownOrigin`, and has the token if it writes. */
export function checkPage({ method, headers }: IncomingMessage, ownOrigin: string, token: string): void {
  const isReading = method === 'GET' || method === 'HEAD';
  if ((headers.origin !== undefined || !isReading) && headers.origin !== ownOrigin)
    throw new Refusal(403, NOT_INVITED);
  if (!isReading && !isSecret(headers['x-impresario-token'], token)) throw new Refusal(403, NOT_INVITED);
}

/**
 * Decides who may talk to a server. Every address starts with a secret, `/TOKEN/`, so that a deck's relative
 * references carry it, and neither another site nor another user of this machine can read or write.
 */
export class Gate {
  readonly token = newSecret();
  /** A cookie also goes to the machine's other ports, so it holds a lesser secret, which only reads the deck's files. */
  private readonly pass = newSecret();

  /** Throws a `Refusal` unless the request names this server as its host and comes from one of its pages. */
  checkSender(request: IncomingMessage): void {
    const { host } = request.headers;
    const port = request.socket.localPort === 80 ? '' : `:${request.socket.localPort}`;
    if (host !== `127.0.0.1${port}` && host !== `localhost${port}`) throw new Refusal(403, NOT_INVITED);
    checkPage(request, `http://${host}`, this.token);
  }

  /** What follows the token in a path, from its slash on, or nothing if it does not start with the token. */
  inside(path: string): string | undefined {
    return isSecret(path.split('/')[1], this.token) ? path.slice(this.token.length + 1) || '/' : undefined;
  }

  /** The `Set-Cookie` that lets a page ask for `/logo.png` though it sends no referrer. */
  cookie(request: IncomingMessage): string {
    return `impresario-${request.socket.localPort}=${this.pass}; Path=/; HttpOnly; SameSite=Strict`;
  }

  /** How a request without the token shows that one of our pages made it. Throws a `Refusal` if it does not. */
  checkStray(request: IncomingMessage): { hasCookie: boolean; knowsToken: boolean } {
    const { host, referer = '', cookie = '', 'sec-fetch-site': site = 'same-origin' } = request.headers;
    const origin = `http://${host}`;
    const knowsToken =
      referer.startsWith(`${origin}/`) && this.inside(referer.slice(origin.length)) !== undefined;
    const passes = cookie.split(';').map((pair) => pair.split('=')[1]);
    const hasCookie = site === 'same-origin' && passes.some((each) => isSecret(each, this.pass));
    if (!knowsToken && !hasCookie) throw new Refusal(403, NOT_INVITED);
    return { hasCookie, knowsToken };
  }
}
