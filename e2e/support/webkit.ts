import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { findProgram } from '../../host/browser/program/find-browser';

export const hasWebKit = ['WebKitWebDriver', 'Xvfb'].every((name) => findProgram(name));

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

export interface WebKit {
  /** Sends a WebDriver command of the session, such as `url` or `actions`. */
  send(command: string, body?: object): Promise<any>;
  /** The value of an expression in the page, awaited. */
  evaluate(expression: string): Promise<any>;
}

const START_MS = 15_000;
const START_TRIES = 6;

/** Runs `work` with WebKitGTK on a display of its own. Requests that would leave loopback go to `ownHost`. */
export async function withWebKit(ownHost: string, work: (browser: WebKit) => Promise<void>): Promise<void> {
  // Now and then the driver loses its browser before any page is open, and never answers. Only that is tried again.
  for (let tries = 0; tries < START_TRIES; tries++) if (await startAndRun(ownHost, work)) return;
  throw new Error(`WebKit did not start in ${START_TRIES} tries`);
}

/** False if the browser did not start. */
async function startAndRun(ownHost: string, work: (browser: WebKit) => Promise<void>): Promise<boolean> {
  const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp']);
  const [number] = await once(display.stdout, 'data');
  const port = await freePort();
  const env = {
    ...process.env,
    DISPLAY: `:${String(number).trim()}`,
    LIBGL_ALWAYS_SOFTWARE: '1',
    NO_AT_BRIDGE: '1',
  };
  const driver = spawn('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], { env, detached: true });
  const log = text(driver.stderr);
  const call = async (method: string, path: string, body?: object, signal?: AbortSignal) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
      method,
      signal,
      body: body && JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    await expect.poll(() => call('GET', 'status').catch(() => undefined)).toBeTruthy();
    const proxy = { proxyType: 'manual', httpProxy: ownHost, sslProxy: ownHost, noProxy: ['127.0.0.1'] };
    const starting = AbortSignal.timeout(START_MS);
    const session = await call(
      'POST',
      'session',
      { capabilities: { alwaysMatch: { proxy } } },
      starting,
    ).catch((error) => {
      if (!starting.aborted) throw error;
    });
    if (!session) return false;
    const { sessionId } = session;
    const send = (command: string, body?: object) =>
      call(body ? 'POST' : 'GET', `session/${sessionId}/${command}`, body);
    await send('window/rect', { x: 0, y: 0, width: 1320, height: 820 });
    await work({
      send,
      evaluate: (expression) => send('execute/sync', { script: `return ${expression}`, args: [] }),
    });
    return true;
  } finally {
    process.kill(-driver.pid!, 'SIGKILL');
    display.kill();
    await Promise.all([log, once(display, 'exit')]);
  }
}
