import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './route';

const NOT_INVITED = 'Open the address that impresario printed when it started.';

/**
 * Decides who may talk to a server. Every address starts with a secret, `/TOKEN/`, so that a deck's relative
 * references carry it, and neither another site nor another user of this machine can read or write.
 */
export class Gate {
  readonly token = randomBytes(16).toString('hex');

  /** Throws a `Refusal` unless the request names this server as its host and comes from one of its pages. */
  checkSender(request: IncomingMessage): void {
    const { host, origin } = request.headers;
    const port = request.socket.localPort === 80 ? '' : `:${request.socket.localPort}`;
    if (host !== `127.0.0.1${port}` && host !== `localhost${port}`) throw new Refusal(403, NOT_INVITED);
    const isReading = request.method === 'GET' || request.method === 'HEAD';
    if ((origin !== undefined || !isReading) && origin !== `http://${host}`)
      throw new Refusal(403, NOT_INVITED);
    if (!isReading && !this.isToken(request.headers['x-impresario-token']))
      throw new Refusal(403, NOT_INVITED);
  }

  /** What follows the token in a path, from its slash on, or nothing if it does not start with the token. */
  inside(path: string): string | undefined {
    return this.isToken(path.split('/')[1]) ? path.slice(this.token.length + 1) || '/' : undefined;
  }

  /** Where to send a request without the token that one of our pages made, as for `<img src="/logo.png">`. */
  detour(request: IncomingMessage): string {
    const { host, referer = '' } = request.headers;
    const origin = `http://${host}`;
    if (
      request.method !== 'GET' ||
      !referer.startsWith(`${origin}/`) ||
      !this.inside(referer.slice(origin.length))
    ) {
      throw new Refusal(403, NOT_INVITED);
    }
    return `/${this.token}${request.url}`;
  }

  private isToken(candidate: unknown): boolean {
    const given = Buffer.from(String(candidate));
    return given.length === this.token.length && timingSafeEqual(given, Buffer.from(this.token));
  }
}
