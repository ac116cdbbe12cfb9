// The talk that the recording benchmarks film: text slides with shadows on a gradient, some turned, 1 s moves.
import { spawn } from 'node:child_process';
import { COMMAND } from '../e2e/support/command';
import { deckHtml } from '../e2e/support/decks';

export const FPS = 30;
export const MOVE_MS = 1000;
export const SLIDE_MS = 10_000;

const TURNS = [0, 0, 90, 0, -30, 180];
const CSS = `body { min-height: 100vh; font: 40px serif; background: radial-gradient(#f0f0f0, #bebebe) }
.step { width: 900px; height: 600px; border-radius: 10px; box-shadow: 0 2px 24px #0005; text-shadow: 0 2px 2px #0003 }`;

export function talkHtml(slides: number): string {
  const steps = Array.from(
    { length: slides },
    (_, index) => `<div class="step" data-x="${index * 1200}" data-rotate="${TURNS[index % TURNS.length]}">
      <h1>Point ${index + 1}</h1><p>A deck stands still most of the time, while somebody talks about it.</p>
      <ul><li>It moves for a second,<li>and then it rests for ${index + 9} more.</ul></div>`,
  );
  return deckHtml(steps.join('\n'), { css: CSS, rootAttributes: `data-duration="${SLIDE_MS}"` });
}

/** Starts the built `impresario record`. */
export function startRecording(
  deck: string,
  output: string,
  size: string,
): { pid: number; ended: Promise<void> } {
  const args = [COMMAND, 'record', deck, '-o', output, '--size', size, '--offline'];
  const child = spawn(process.execPath, args, { stdio: 'inherit' });
  const ended = new Promise<void>((resolve, reject) =>
    child.on('close', (status) =>
      status === 0 ? resolve() : reject(new Error(`record ended with ${status}`)),
    ),
  );
  return { pid: child.pid!, ended };
}
