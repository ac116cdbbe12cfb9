import { type Engine, runProgram, type RunTerms, type Voice, voiceFor, withoutCommands } from './engine';

/** macOS lists its voices by name, among them jokes and characters that would not do for a talk. */
const NOVELTIES =
  /^(Albert|Bad News|Bahh|Bells|Boing|Bubbles|Cellos|Deranged|Eddy|Flo|Fred|Good News|Grandma|Grandpa|Hysterical|Jester|Junior|Kathy|Organ|Ralph|Reed|Rocko|Sandy|Shelley|Superstar|Trinoids|Whisper|Wobble|Zarvox)\b/;

function parseVoices(listing: string): Voice[] {
  return [...listing.matchAll(/^(.+?) +([a-z]{2,3}(?:[_-]\w+)*) +#/gm)]
    .map(([, name, locale]) => ({ name: name!, lang: locale!.replaceAll('_', '-') }))
    .sort((first, second) => Number(NOVELTIES.test(first.name)) - Number(NOVELTIES.test(second.name)));
}

/** The voices of macOS. */
export function sayEngine(path: string, terms: RunTerms): Engine {
  const name = 'say';
  let listing: Promise<Voice[]> | undefined;
  const voices = (): Promise<Voice[]> =>
    (listing ??= runProgram([path, '-v', '?'], '', terms).then(parseVoices));
  return {
    name,
    identity: name,
    voices,
    async speak({ text, path: out, lang, voice, rate }) {
      const chosen = voice ?? (lang && voiceFor(await voices(), lang, name).name);
      const file = ['-o', out, '--file-format=WAVE', '--data-format=LEI16@22050'];
      const manner = [...(chosen ? ['-v', chosen] : []), ...(rate ? ['-r', String(rate)] : [])];
      await runProgram([path, ...file, ...manner, '-f', '-'], withoutCommands(text), terms);
    },
  };
}
