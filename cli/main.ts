import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../deck/input-error';
import { version } from '../package.json' with { type: 'json' };

/** What each file in `commands/` exports. It loads anything heavy only once its action runs. */
interface CommandModule {
  register(program: Command): void;
}

const EXIT_UNUSABLE = 2;
/** `EX_SOFTWARE` of sysexits.h. */
const EXIT_OUR_FAULT = 70;

const program = new Command('impresario')
  .description('Lay out, time and film impress.js presentations.')
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: () => {} });

const commands = import.meta.glob<CommandModule>(['./commands/*.ts', '!**/*.test.ts'], { eager: true });
for (const command of Object.values(commands)) command.register(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  const isCommander = error instanceof CommanderError;
  const cause = messageOf(error)
    .replace(/^error: /, '')
    .replace(/\s*\n\s*/g, ' ');
  if (!isCommander && !(error instanceof InputError)) {
    process.exitCode = EXIT_OUR_FAULT;
    const stack = error instanceof Error && error.stack ? error.stack : cause;
    process.stderr.write(
      `impresario: internal error, which is no fault of the deck. Please report it with this:\n${stack}\n`,
    );
  } else if (!isCommander || error.exitCode !== 0) {
    process.exitCode = EXIT_UNUSABLE;
    if (!isCommander || error.code !== 'commander.help') process.stderr.write(`impresario: ${cause}\n`);
  }
}
