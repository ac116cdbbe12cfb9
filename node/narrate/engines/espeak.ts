import { type Engine, runProgram, type RunTerms, type Voice, voiceFor, withoutCommands } from './engine';

/** Each voice of `--voices` under every language that it serves, the best for a language first. */
function parseVoices(listing: string): Voice[] {
  const voices = [...listing.matchAll(/^ *(\d+) +(\S+) +\S+ +\S+ +\S+(.*)/gm)].flatMap(
    ([, rank, name, others]) => [
      { name: name!, lang: name!, rank: Number(rank) },
      ...[...others!.matchAll(/\((\S+) (\d+)\)/g)].map((other) => ({
        name: name!,
        lang: other[1]!,
        rank: Number(other[2]),
      })),
    ],
  );
  return voices.sort((first, second) => first.rank - second.rank).map(({ name, lang }) => ({ name, lang }));
}

export function espeakEngine(path: string, terms: RunTerms): Engine {
  const name = 'espeak-ng';
  let listing: Promise<Voice[]> | undefined;
  const served = (): Promise<Voice[]> =>
    (listing ??= runProgram([path, '--voices'], '', terms).then(parseVoices));
  return {
    name,
    identity: name,
    voices: async () => (await served()).filter((voice) => voice.name === voice.lang),
    async speak({ text, path: out, lang, voice, rate }) {
      const chosen = voice ?? (lang && voiceFor(await served(), lang, name).name);
      const args = [
        '--stdin',
        '-b',
        '1',
        '-w',
        out,
        ...(chosen ? ['-v', chosen] : []),
        ...(rate ? ['-s', String(rate)] : []),
      ];
      await runProgram([path, ...args], `${withoutCommands(text)}\n`, terms);
    },
  };
}
