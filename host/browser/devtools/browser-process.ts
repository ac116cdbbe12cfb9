import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { readlinkSync, rmdirSync, rmSync, statfsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { InputError, messageOf } from '../../../deck/input-error';
import { DEFAULT_TIMEOUT_MS, withDeadline } from '../../deadline';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../files/temporary-folders';
import { requireBrowser } from '../program/find-browser';
import { HEADLESS_FLAGS, QUIET_FLAGS } from '../program/flags';
import { Connection } from './connection';

export interface LaunchOptions {
  /** `--browser` */
  browser?: string;
  changeFlags?: (flags: string[]) => string[];
  env?: NodeJS.ProcessEnv;
  timeoutMs?: number;
}

const IS_WINDOWS = process.platform === 'win32';
const KEPT_LOG_CHARACTERS = 4000;
/** Containers give less, and pages would crash on it. */
const LEAST_SHARED_MEMORY_BYTES = 2 ** 30;

const running = new Set<BrowserProcess>();

function killAll(): void {
  for (const browser of running) browser.kill();
}

function hasSharedMemory(): boolean {
  try {
    const { bavail, bsize } = statfsSync('/dev/shm');
    return bavail * bsize >= LEAST_SHARED_MEMORY_BYTES;
  } catch {
    return false;
  }
}

/** A headless browser with a profile of its own. Neither outlasts this process. */
export class BrowserProcess {
  readonly profile = makeTemporaryFolder('browser');
  readonly connection: Connection;
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private log = '';
  private closing?: Promise<void>;

  private constructor(path: string, flags: string[], env?: NodeJS.ProcessEnv) {
    this.child = spawn(path, [...flags, `--user-data-dir=${this.profile}`, '--remote-debugging-pipe'], {
      env,
      // In a group of its own, all of it can be ended, and Ctrl-C is left to the caller.
      detached: !IS_WINDOWS,
      windowsHide: true,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    });
    if (running.size === 0) process.prependListener('exit', killAll);
    running.add(this);
    const [, , stderr, toBrowser, fromBrowser] = this.child.stdio;
    this.connection = new Connection(toBrowser as Writable, fromBrowser as Readable);
    stderr!.setEncoding('utf8').on('data', (text: string) => {
      if (this.log.length < KEPT_LOG_CHARACTERS) this.log += text;
    });
    this.ended = new Promise((resolve) => {
      this.child.on('exit', resolve).on('error', (error) => resolve((this.log += messageOf(error))));
    }).then(() => this.connection.close());
  }

  /** Throws an `InputError` if there is no browser, or it does not start. */
  static async launch(options: LaunchOptions = {}): Promise<BrowserProcess> {
    const { changeFlags = (same) => same, env } = options;
    const path = await requireBrowser(options.browser);
    const memory = hasSharedMemory() ? [] : ['--disable-dev-shm-usage'];
    const flags = changeFlags([...QUIET_FLAGS, ...HEADLESS_FLAGS, ...memory]);
    const timeoutMs = Math.max(options.timeoutMs ?? 0, DEFAULT_TIMEOUT_MS);
    const start = async (...more: string[]): Promise<BrowserProcess> => {
      const browser = new BrowserProcess(path, [...flags, ...more], env);
      try {
        await withDeadline(
          browser.connection.root.send('Browser.getVersion'),
          timeoutMs,
          'it did not answer',
        );
        return browser;
      } catch (error) {
        await browser.close();
        const cause = error instanceof InputError ? error.message : browser.complaint();
        throw new InputError(`the browser ${path} did not start: ${cause}`);
      }
    };
    // The sandbox is not to be had by root, in most containers, or by a build that the system does not know.
    return process.getuid?.() === 0 ? start('--no-sandbox') : start().catch(() => start('--no-sandbox'));
  }

  /** Ends it at once, since there is nothing to save. Every call to it fails from then on. */
  close(): Promise<void> {
    return (this.closing ??= (async () => {
      this.kill();
      await this.ended;
      // Its last words may come after its end.
      await new Promise(setImmediate);
      for (const pipe of this.child.stdio) pipe?.destroy();
      removeTemporaryFolder(this.profile);
    })());
  }

  kill(): void {
    const { pid } = this.child;
    if (!running.delete(this)) return;
    if (running.size === 0) process.off('exit', killAll);
    this.connection.close();
    try {
      if (IS_WINDOWS) spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
      else process.kill(-pid!, 'SIGKILL');
    } catch {
      // It has ended, or never began.
    }
    this.removeSocket();
  }

  /** A browser keeps a socket in a temporary folder of its own, and links to it from the profile. */
  private removeSocket(): void {
    try {
      const socket = readlinkSync(join(this.profile, 'SingletonSocket'));
      for (const name of ['SingletonSocket', 'SingletonCookie'])
        rmSync(join(dirname(socket), name), { force: true });
      rmdirSync(dirname(socket));
    } catch {
      // There is none on Windows, or after an orderly end.
    }
  }

  private complaint(): string {
    const lines = this.log.split(/\r?\n/).filter((line) => line.trim());
    const line = lines.find((each) => each.includes(':FATAL:')) ?? lines.at(-1);
    return line?.replace(/^\[[^\]]*\]\s*/, '') ?? 'it ended at once';
  }
}
