import { expect, test } from 'vitest';
import { admitEditor } from './content-policy';

test.each([
  [
    "default-src 'none'",
    "default-src 'none'; script-src OURS/; connect-src OURS/; img-src blob:; media-src blob:",
  ],
  ["script-src 'unsafe-inline'", "script-src 'unsafe-inline' OURS/"],
  ["SCRIPT-SRC 'nonce-a' 'strict-dynamic';", "script-src 'nonce-a' 'strict-dynamic' 'nonce-N'"],
  ["script-src 'none'; script-src-elem 'sha256-a'", "script-src 'none'; script-src-elem 'sha256-a' OURS/"],
  ['connect-src; connect-src *', 'connect-src OURS/'],
  ["style-src 'self', connect-src 'self'", "style-src 'self', connect-src 'self' OURS/"],
  ["trusted-types 'none'", 'trusted-types lit-html impresario dompurify'],
])('%s', (policy, opened) => expect(admitEditor(policy, { folder: 'OURS/', nonce: 'N' })).toBe(opened));
