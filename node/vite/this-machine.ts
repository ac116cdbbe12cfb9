import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';

const LOOPBACK_ADDRESS = /^(::1|(::ffff:)?127\.\d+\.\d+\.\d+)$/;
const LOOPBACK_HOST = /^(([\w-]+\.)*localhost|127\.\d+\.\d+\.\d+|\[::1\])(:\d+)?$/i;
/** A tunnel or a proxy on this machine brings in requests from others. */
const FORWARDING_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip', 'via'];

/** HTTP/2 has the host in another header. */
const hostOf = ({ headers }: IncomingMessage): string => String(headers.host ?? headers[':authority']);

/** The origin that a request was sent to. */
export function originOf(request: IncomingMessage): string {
  return `${(request.socket as TLSSocket).encrypted ? 'https' : 'http'}://${hostOf(request)}`;
}

/** Whether a request comes straight from this machine, to a name that no other machine can answer to. */
export function isFromThisMachine(request: IncomingMessage): boolean {
  return (
    LOOPBACK_ADDRESS.test(request.socket.remoteAddress ?? '') &&
    LOOPBACK_HOST.test(hostOf(request)) &&
    !FORWARDING_HEADERS.some((name) => name in request.headers)
  );
}
