import { join } from 'node:path';
import { findProgram } from '../../../host/browser/program/find-browser';
import { programsFolder, programsIn } from '../../../recorder/video/ffmpeg';
import type { Engine, RunTerms } from './engine';
import { espeakEngine } from './espeak';
import { sayEngine } from './say';
import { windowsEngine } from './windows';

type Candidate = [program: string, open: (path: string, terms: RunTerms) => Engine];

const OWN_ENGINES: Partial<Record<NodeJS.Platform, Candidate>> = {
  darwin: ['say', sayEngine],
  win32: ['powershell', windowsEngine],
};

/** The system's own voice, or else espeak-ng, if there is either. */
export function systemEngine(terms: RunTerms, platform = process.platform): Engine | undefined {
  const own = OWN_ENGINES[platform];
  const espeaks = ['espeak-ng', 'espeak', join(programsIn(programsFolder()), 'espeak-ng')];
  const candidates = [...(own ? [own] : []), ...espeaks.map((name): Candidate => [name, espeakEngine])];
  for (const [program, open] of candidates) {
    const path = findProgram(program);
    if (path) return open(path, terms);
  }
  return undefined;
}
