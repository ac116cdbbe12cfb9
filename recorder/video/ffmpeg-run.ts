import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { constants, getPriority, setPriority } from 'node:os';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { InputError, messageOf } from '../../deck/input-error';
import { withDeadline } from '../../host/deadline';

/** The ffmpeg to use, and the terms on which it runs. */
export interface Ffmpeg {
  path: string;
  /** How long it may go without taking input or ending. */
  timeoutMs: number;
  /** Kills every run. */
  signal: AbortSignal;
  /** Added to the message of a failure, where the build itself may be the cause. */
  advice?: string;
}

const KEPT_LOG_CHARACTERS = 8000;
const NICENESS = 5;

/** ffmpeg has ended with a complaint of its own, and not for want of time or room. */
export class FfmpegFailure extends InputError {}

/** A path as ffmpeg must be given it, so that no name is taken for an option or a protocol. */
export function fileArgument(path: string): string {
  return `file:${resolve(path)}`;
}

/** One running ffmpeg. Whatever goes wrong with it is thrown as an `InputError` of one line. */
export class FfmpegRun {
  /** Resolves when it has ended well, and rejects when it has ended in any other way. */
  readonly ended: Promise<void>;
  private readonly child: ChildProcessWithoutNullStreams;
  private log = '';

  constructor(
    private readonly ffmpeg: Ffmpeg,
    args: string[],
  ) {
    const { path, signal } = ffmpeg;
    const quiet = ['-hide_banner', '-nostdin', '-nostats', '-loglevel', 'error'];
    this.child = spawn(path, [...quiet, ...args], { signal, killSignal: 'SIGKILL', windowsHide: true });
    this.child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      if (this.log.length < KEPT_LOG_CHARACTERS) this.log += chunk;
    });
    // A closed pipe means that ffmpeg has ended, and `ended` says why.
    this.child.stdin.on('error', () => {});
    this.child.on('error', (error) => (this.log += messageOf(error)));
    this.ended = new Promise((done, fail) =>
      this.child.on('close', (status, killer) => {
        // Some releases exit with 0 after failing to write the end of the file.
        if (status === 0 && !/error (writing|closing)|no space left/i.test(this.log)) done();
        else fail(this.failure(killer ?? `exit status ${status}`));
      }),
    );
    this.ended.catch(() => {});
  }

  get output(): Readable {
    return this.child.stdout;
  }

  /** Lets other work go first. An encoder can catch up while the browser waits, but not the other way round. */
  giveWay(): void {
    try {
      setPriority(this.child.pid!, Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
    } catch {
      // It has ended, and `ended` says why.
    }
  }

  /** Resolves once ffmpeg has room for more. */
  async write(bytes: Uint8Array): Promise<void> {
    const taken = new Promise<boolean>((done) => this.child.stdin.write(bytes, (error) => done(!error)));
    if (await this.inTime(taken)) return;
    await this.inTime(this.ended);
    throw new InputError('ffmpeg failed: it ended before the video did');
  }

  /** Ends the input and waits for ffmpeg to end, for `extraMs` longer than usual when much work is left. */
  finish(extraMs = 0): Promise<void> {
    this.child.stdin.end();
    return this.inTime(this.ended, extraMs);
  }

  /** Resolves once the process is gone. */
  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    this.child.stdout.destroy();
    this.child.stderr.destroy();
    await this.ended.catch(() => {});
  }

  private inTime<Result>(work: Promise<Result>, extraMs = 0): Promise<Result> {
    return withDeadline(work, this.ffmpeg.timeoutMs + extraMs, 'ffmpeg did not answer');
  }

  private failure(fallback: string): InputError {
    if (/no space left|quota exceeded/i.test(this.log))
      return new InputError('cannot write the video: the disk is full (no space left)');
    if (fallback === 'SIGXFSZ' || /file too large/i.test(this.log))
      return new InputError('cannot write the video: the file is too large for this disk or account');
    const firstLine = this.log.trim().split(/\r?\n/)[0]!;
    const cause = firstLine.replace(/^(\[[^\]]*\] )+/, '') || fallback;
    const { advice } = this.ffmpeg;
    return new FfmpegFailure(`ffmpeg failed: ${cause}${advice ? ` (${advice})` : ''}`);
  }
}

/** Runs ffmpeg to its end with no input, and gives what it printed. */
export async function askFfmpeg(ffmpeg: Ffmpeg, args: string[], extraMs = 0): Promise<string> {
  const run = new FfmpegRun(ffmpeg, args);
  try {
    return (await Promise.all([text(run.output), run.finish(extraMs)]))[0];
  } finally {
    await run.kill();
  }
}

/** The options that keep ffmpeg from adding or dropping frames. They were renamed in 5.1. */
export async function passthroughOptions(ffmpeg: Ffmpeg): Promise<string[]> {
  const help = await askFfmpeg(ffmpeg, ['-h', 'long']);
  return [help.includes('-fps_mode') ? '-fps_mode' : '-vsync', 'passthrough'];
}
