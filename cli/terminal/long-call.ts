import type { TaskOptions } from '../../node/task/options';
import { choosing } from './choose-deck';
import { interruptibly } from './interruption';
import { ProgressBar } from './progress-bar';

/** Runs a long call that writes `output`, with a progress line, its warnings as they come, and Ctrl-C. */
export function runLongCall(
  output: string,
  call: (options: TaskOptions, bar: ProgressBar) => Promise<void>,
): Promise<void> {
  const bar = new ProgressBar();
  return interruptibly(output, (signal) => {
    const options: TaskOptions = {
      signal,
      onProgress: (progress) => bar.show(progress),
      onWarning: (warning) => bar.say(`warning: ${warning}`),
    };
    return call(choosing(options), bar).finally(() => bar.clear());
  });
}
