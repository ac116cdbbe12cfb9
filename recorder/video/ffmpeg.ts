import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError } from '../../deck/input-error';
import { findProgram } from '../../host/browser/program/find-browser';
import { askFfmpeg, type Ffmpeg } from './ffmpeg-run';

/** Where set-up has micromamba put programs on a system without apt. */
export function programsFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'impresario', 'programs');
}

const IS_WINDOWS = process.platform === 'win32';

const LINUX_INSTALLERS = {
  '/usr/bin/apt-get': 'apt-get install',
  '/usr/bin/dnf': 'dnf install',
  '/usr/bin/pacman': 'pacman -S',
  '/usr/bin/zypper': 'zypper install',
  '/sbin/apk': 'apk add',
};

/** The command that installs a package on this system. */
export function installCommand(name: string): string {
  if (process.platform === 'darwin') return `brew install ${name}`;
  if (IS_WINDOWS) return `winget install ${name}`;
  const installer = Object.entries(LINUX_INSTALLERS).find(([path]) => existsSync(path))?.[1];
  if (!installer) return `micromamba install -c conda-forge ${name}`;
  return `${process.getuid?.() === 0 ? '' : 'sudo '}${installer} ${name}`;
}

/** The folder that holds the programs of a conda environment. */
export function programsIn(environment: string): string {
  return IS_WINDOWS ? join(environment, 'Library', 'bin') : join(environment, 'bin');
}

/** The 2018 build in the optional npm package. */
function packagedFfmpeg(): string | undefined {
  try {
    return (createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg') as { path: string }).path;
  } catch {
    return undefined;
  }
}

/** Each different ffmpeg on `PATH`, in order, and then the one that set-up installed. */
export function installedFfmpegs(): string[] {
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter).filter(Boolean),
    programsIn(programsFolder()),
  ];
  const paths = folders.flatMap((folder) => findProgram(`${folder}/ffmpeg${IS_WINDOWS ? '.exe' : ''}`) ?? []);
  const files = paths.map((path) => realpathSync(path));
  return paths.filter((_, index) => files.indexOf(files[index]!) === index);
}

/** The builds to try, in order. `FFMPEG_PATH` rules out all others. */
function candidates(): string[] {
  const named = process.env.FFMPEG_PATH;
  if (named) {
    const path = findProgram(named);
    if (!path) throw new InputError(`FFMPEG_PATH: no ffmpeg at ${named}`);
    return [path];
  }
  const paths = [...installedFfmpegs(), packagedFfmpeg() ?? []].flat();
  if (paths.length > 0) return paths;
  throw new InputError(`no ffmpeg found: install it (${installCommand('ffmpeg')}) or set FFMPEG_PATH`);
}

/** The path of the first ffmpeg, whatever it can encode. */
export function findFfmpeg(): string {
  return candidates()[0]!;
}

/** Finds, for each job of one long call, the first ffmpeg that can do it. */
export class FfmpegChooser {
  private readonly listings = new Map<string, Promise<string>>();

  constructor(
    private readonly terms: Pick<Ffmpeg, 'timeoutMs' | 'signal'>,
    private readonly onWarning: (sentence: string) => void,
  ) {}

  /** Throws an `InputError` that names what each build lacks for `purpose`, such as `an MP4`. */
  async withEncoders(encoders: string[], purpose: string): Promise<Ffmpeg> {
    const faults: string[] = [];
    for (const path of candidates()) {
      const fault = await this.faultOf(path, encoders);
      if (fault === undefined) return this.take(path, faults);
      faults.push(`${path} ${fault}`);
    }
    const remedy = process.env.FFMPEG_PATH
      ? 'set FFMPEG_PATH to another build, or unset it'
      : `install another build (${installCommand('ffmpeg')}) or set FFMPEG_PATH`;
    throw new InputError(`no ffmpeg can write ${purpose}: ${faults.join('; ')}; ${remedy}`);
  }

  private async faultOf(path: string, encoders: string[]): Promise<string | undefined> {
    if (!this.listings.has(path)) this.listings.set(path, askFfmpeg({ ...this.terms, path }, ['-encoders']));
    try {
      const listing = await this.listings.get(path)!;
      const present = new Set(listing.match(/(?<=^ *[VAS][A-Z.]{5} )\S+/gm));
      const missing = encoders.filter((name) => !present.has(name));
      return missing.length > 0 ? `lacks the encoder ${missing.join(' and ')}` : undefined;
    } catch (error) {
      this.terms.signal.throwIfAborted();
      if (!(error instanceof InputError)) throw error;
      return `does not run (${error.message})`;
    }
  }

  private take(path: string, faults: string[]): Ffmpeg {
    if (path !== packagedFfmpeg()) return { ...this.terms, path };
    const install = `install a current one: ${installCommand('ffmpeg')}`;
    const why = process.env.FFMPEG_PATH ? 'FFMPEG_PATH names it' : faults.join('; ') || 'no other was found';
    this.onWarning(`using the packaged ffmpeg of 2018, since ${why}; ${install}`);
    return { ...this.terms, path, advice: `the packaged ffmpeg of 2018 may be too old for this; ${install}` };
  }
}
