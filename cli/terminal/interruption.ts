import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SIGNAL_STATUS_BASE = 128;

/**
 * Runs `work` with a signal that Ctrl-C aborts, so that it can clean up. An interrupted run says that `output` was
 * not written, and ends with the status that shells expect.
 */
export async function interruptibly(
  output: string,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const interrupt = (name: NodeJS.Signals): void => {
    received ??= name;
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!received) throw error;
    process.stderr.write(`impresario: interrupted; ${output} was not written\n`);
    process.exitCode = SIGNAL_STATUS_BASE + constants.signals[received];
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
