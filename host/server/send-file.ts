import type { IncomingMessage, ServerResponse } from 'node:http';
import { lookup } from 'mrmime';
import send from 'send';

/**
 * Sends a file, with ranges and revalidation. It names no charset unless `type` does, so that a style sheet or script
 * is read in its page's encoding, as it is from disk.
 */
export function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
  type = lookup(path) ?? 'application/octet-stream',
): void {
  response.setHeader('Content-Type', type);
  response.setHeader('Cache-Control', 'no-cache');
  send(request, encodeURIComponent(path), { dotfiles: 'allow', index: false, lastModified: false }).pipe(
    response,
  );
}
