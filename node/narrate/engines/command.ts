/** The engine of `--speak`. */
import { InputError } from '../../../deck/input-error';
import { findProgram } from '../../../host/browser/program/find-browser';
import { type Engine, runProgram, type RunTerms } from './engine';

const SHELL_OPERATOR = /^(\|\|?|&&?|;|\d?>>?.*|<.*)$/;

/** The words of a command line. Quotes group, and outside Windows a backslash escapes; nothing is expanded. */
export function splitCommand(line: string, hasEscapes = process.platform !== 'win32'): string[] {
  const piece = hasEscapes
    ? /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|([^\s'"\\]+)/gs
    : /'([^']*)'|"([^"]*)"|([^\s'"]+)/gs;
  const word = new RegExp(`(?:${piece.source})+`, 'gs');
  if (line.replace(word, '').trim()) throw new InputError(`--speak: a quote is not closed in ${line}`);
  return (line.match(word) ?? []).map((written) => {
    if (SHELL_OPERATOR.test(written))
      throw new InputError(
        `--speak: no shell reads the command, so "${written}" cannot work; put it in a script`,
      );
    return [...written.matchAll(piece)]
      .map(([, single, double, ...bare]) =>
        hasEscapes && double !== undefined
          ? double.replace(/\\(["\\$`])/g, '$1')
          : (single ?? double ?? bare.join('')),
      )
      .join('');
  });
}

/** The words of `--speak`, with the program's path first. Throws an `InputError` for a command that cannot work. */
export function parseCommand(command: string | readonly string[]): string[] {
  const [program, ...args] = Array.isArray(command) ? command.map(String) : splitCommand(String(command));
  if (!program || !args.some((word) => word.includes('{out}')))
    throw new InputError(
      '--speak needs a command with {out} for the file that it writes, such as "piper -m voice.onnx -f {out}"',
    );
  const path = findProgram(program);
  if (!path) throw new InputError(`--speak: there is no program ${program}`);
  return [path, ...args];
}

export function commandEngine([path, ...args]: readonly string[], terms: RunTerms): Engine {
  return {
    name: 'the command of --speak',
    identity: JSON.stringify([path!.split(/[\\/]/).at(-1), ...args]),
    voices: async () => [],
    async speak({ text, path: out, lang = 'en', voice, rate }) {
      const values: Record<string, string | number | undefined> = { out, lang, voice, rate };
      const fill = (_placeholder: string, name: string): string => {
        if (values[name] === undefined) throw new InputError(`--speak holds {${name}}, so give --${name}`);
        return String(values[name]);
      };
      const filled = args.map((word) => word.replace(/\{(out|lang|voice|rate)\}/g, fill));
      await runProgram([path!, ...filled], `${text}\n`, terms);
    },
  };
}
