import type { OpenOptions } from '../deck/options';
import type { TaskOptions } from '../task/options';

export interface VoiceOptions {
  /**
   * An engine in place of the system's: a command line, or its words. It gets a sentence on standard input, and
   * writes the file for which `{out}` stands. No shell reads it.
   */
  speak?: string | string[];
  /** The name of one of the system's voices. By default, one for the deck's `lang`. */
  voice?: string;
  /** Words a minute, from 80 to 450. */
  rate?: string | number;
  /** How many seconds the engine may take for one sentence: 300 by default. */
  timeout?: string | number;
}

export interface NarrateOptions extends VoiceOptions, OpenOptions, TaskOptions {
  /** A folder of recordings to attach, each named by a step's id or number. Nothing is spoken then. */
  clips?: string;
  /** Also speaks the notes of slides that have a recorded clip. The recordings' files stay. */
  replace?: boolean;
  /** Writes the deck here and not in place, with the clips beside it. */
  output?: string;
}

export interface NarrateResult {
  /** The clips that were attached, as `data-narration` names them. */
  clips: string[];
  /** How many were up to date, and how many recorded ones were left as they are. */
  unchanged: number;
  recorded: number;
  /** The length of the talk now. */
  durationMs: number;
  /** A line that says all this. */
  summary: string;
  warnings: string[];
}
