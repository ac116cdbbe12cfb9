import { spawn } from 'node:child_process';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../../deck/input-error';

const KEPT_CHARACTERS = 1_000_000;
const QUOTED_CHARACTERS = 300;

export interface Voice {
  name: string;
  /** A tag such as `en-GB`. */
  lang: string;
}

export interface Speech {
  text: string;
  /** The file to write. Its name ends in `.wav`. */
  path: string;
  lang?: string;
  voice?: string;
  /** Words a minute. */
  rate?: number;
}

/** A program that turns text into sound. The text reaches it on standard input and in no other way. */
export interface Engine {
  readonly name: string;
  /** Differs between engines that sound different. */
  readonly identity: string;
  voices(): Promise<Voice[]>;
  speak(speech: Speech): Promise<void>;
}

export interface RunTerms {
  signal: AbortSignal;
  timeoutMs: number;
}

/** Runs a program with no shell and `input` on standard input. Gives what it printed, or throws an `InputError`. */
export function runProgram(
  [path, ...args]: readonly string[],
  input: string,
  { signal, timeoutMs }: RunTerms,
  env: NodeJS.ProcessEnv = {},
): Promise<string> {
  signal.throwIfAborted();
  const hasGroups = process.platform !== 'win32';
  // In a group of its own, so that what a script has started can be ended with it.
  const child = spawn(path!, args, {
    env: { ...process.env, ...env },
    detached: hasGroups,
    windowsHide: true,
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (chunk: string) => {
      printed[name] = (printed[name] + chunk).slice(-KEPT_CHARACTERS);
    });
  }
  // A program need not read its input.
  child.stdin.on('error', () => {}).end(input);

  let fault: string | undefined;
  const stop = (): void => {
    try {
      if (hasGroups) process.kill(-child.pid!, 'SIGKILL');
      else child.kill();
    } catch {
      // It has ended by itself.
    }
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const timer = setTimeout(() => {
    fault = `did not finish within ${timeoutMs / 1000} s (see --timeout)`;
    stop();
  }, timeoutMs);
  signal.addEventListener('abort', stop);
  child.on('error', (error) => (fault = `did not start: ${messageOf(error)}`));

  return new Promise((resolve, reject) => {
    child.on('close', (status, killer) => {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      if (signal.aborted) return reject(signal.reason);
      if (status === 0 && !fault) return resolve(printed.stdout);
      const lastLine = printed.stderr.trim().split(/\r?\n/).at(-1)!.slice(0, QUOTED_CHARACTERS);
      fault ??= `failed (${killer ?? `exit status ${status}`})${lastLine && `: ${lastLine}`}`;
      reject(new InputError(`${basename(path!)} ${fault}`));
    });
  });
}

/** The first of the voices whose language is nearest to `lang`: `de-CH` will do with `de`, or with `de-DE`. */
export function voiceFor(voices: readonly Voice[], lang: string, engine: string): Voice {
  const wanted = lang.toLowerCase();
  const { language, region } = new Intl.Locale(lang).maximize();
  const likely = `${language}-${region}`.toLowerCase();
  const tests: ((tag: string) => boolean)[] = [
    (tag) => tag === wanted,
    (tag) => tag === likely,
    (tag) => tag === language,
    (tag) => tag.startsWith(`${language}-`),
  ];
  const [voice] = tests.flatMap((fits) => voices.filter((each) => fits(each.lang.toLowerCase())));
  if (voice) return voice;
  throw new InputError(
    `${engine} has no voice for the language ${lang}: install one, or give --voice or --speak`,
  );
}

/** espeak-ng reads `[[…]]` as phonemes, and `say` as commands. */
export function withoutCommands(text: string): string {
  return text.replace(/\[(?=\[)/g, '[ ');
}
