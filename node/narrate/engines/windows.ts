/** Windows's speech, through PowerShell. The scripts are fixed: values reach them as variables of the environment. */
import { type Engine, runProgram, type RunTerms, type Voice, voiceFor } from './engine';

/** Its rate runs from -10 to 10, which is from a third of the usual speed to three times that. */
const USUAL_WORDS_PER_MINUTE = 170;

const LIST = `$voices = $speaker.GetInstalledVoices() | Where-Object { $_.Enabled } | ForEach-Object { $_.VoiceInfo }
$out = New-Object IO.StreamWriter([Console]::OpenStandardOutput())
foreach ($voice in $voices) { $out.WriteLine($voice.Culture.Name + ' ' + $voice.Name) }
$out.Flush()`;

const SPEAK = `if ($env:IMPRESARIO_VOICE) { $speaker.SelectVoice($env:IMPRESARIO_VOICE) }
$speaker.Rate = [int]$env:IMPRESARIO_RATE
$speaker.SetOutputToWaveFile($env:IMPRESARIO_OUT)
$speaker.Speak((New-Object IO.StreamReader([Console]::OpenStandardInput(), [Text.Encoding]::UTF8)).ReadToEnd())`;

function commandFor(path: string, work: string): string[] {
  const script = `$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
try {
Add-Type -AssemblyName System.Speech
$speaker = New-Object Speech.Synthesis.SpeechSynthesizer
${work}
$speaker.Dispose()
} catch { [Console]::Error.WriteLine($_.Exception.Message); exit 1 }`;
  const encoded = Buffer.from(script, 'utf16le').toString('base64');
  // With any other input format, PowerShell would read standard input itself.
  return [path, '-NoProfile', '-NonInteractive', '-InputFormat', 'None', '-EncodedCommand', encoded];
}

function parseVoices(listing: string): Voice[] {
  return [...listing.matchAll(/^(\S+) (.+)/gm)].map(([, lang, name]) => ({ name: name!, lang: lang! }));
}

export function windowsEngine(path: string, terms: RunTerms): Engine {
  const name = "Windows's speech";
  let listing: Promise<Voice[]> | undefined;
  const voices = (): Promise<Voice[]> =>
    (listing ??= runProgram(commandFor(path, LIST), '', terms).then(parseVoices));
  return {
    name,
    identity: name,
    voices,
    async speak({ text, path: out, lang, voice, rate = USUAL_WORDS_PER_MINUTE }) {
      await runProgram(commandFor(path, SPEAK), text, terms, {
        IMPRESARIO_OUT: out,
        IMPRESARIO_VOICE: voice ?? (lang ? voiceFor(await voices(), lang, name).name : ''),
        IMPRESARIO_RATE: String(Math.round((10 * Math.log(rate / USUAL_WORDS_PER_MINUTE)) / Math.log(3))),
      });
    },
  };
}
