import type { Command } from 'commander';
import { clockText } from '../../deck/time-text';
import { DEFAULT_TIMEOUT_MS } from '../../host/deadline';
import type { RecordOptions } from '../../node/record/options';
import { record } from '../../node/record/record';
import { DEFAULT_FPS, DEFAULT_SIZE } from '../../recorder/settings';
import { TARGET_HELP, usesBrowser } from '../flags/browser';
import { runLongCall } from '../terminal/long-call';

const EXAMPLES = `
Examples:
  impresario record talk.html -o talk.mp4
  impresario record talk.html -o talk.webm --cues times.csv --audio voice.m4a
  impresario record talk.html -o teaser.gif --size 640x360 --fps 20 --from intro --to plan`;

export function register(program: Command): void {
  const command = program
    .command('record')
    .description('Film a deck by its own timing, exactly and with no display.')
    .argument('<deck>', TARGET_HELP)
    .requiredOption('-o, --output <file>', 'the .mp4, .webm or .gif to write')
    .option('--size <WxH>', 'the size of the window and of the video', DEFAULT_SIZE)
    .option('--fps <rate>', 'frames a second, such as 25, 29.97 or 30000/1001', DEFAULT_FPS)
    .option('--cues <sheet>', "take the slides' durations from this cue sheet")
    .option('--audio <file>', 'add narration, which begins with the first slide of the talk')
    .option('--mute', "leave out the deck's own sound and narration")
    .option(
      '--captions <kind>',
      'track or burn: captions from the notes, as a subtitle track or in the picture',
    )
    .option('--from <step>', 'begin on this slide: an id, or a number from 1')
    .option('--to <step>', 'end with this slide')
    .option('--every-frame', 'take a picture of every frame, even when nothing can have changed')
    .option('--gpu', "let the browser use this machine's GPU")
    .option('--jobs <count>', 'how many copies of the deck take pictures (default: by cores and work)')
    .option('--timeout <seconds>', `how long one call may take (default: ${DEFAULT_TIMEOUT_MS / 1000})`);
  usesBrowser(command)
    .addHelpText('after', EXAMPLES)
    .action((deck: string, flags: RecordOptions) =>
      runLongCall(flags.output, async (options, bar) => {
        const { durationMs, frames } = await record(deck, { ...flags, ...options });
        bar.say(`wrote ${flags.output}: ${clockText(durationMs, 1)}, ${frames} frames`);
      }),
    );
}
