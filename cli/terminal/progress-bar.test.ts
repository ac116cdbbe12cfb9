import { expect, test } from 'vitest';
import { ProgressBar } from './progress-bar';

function run(isTTY: boolean, columns: number): string[] {
  const written: string[] = [];
  const bar = new ProgressBar({ isTTY, columns, write: (text) => written.push(String(text)) > 0 });
  bar.show({ done: 0, message: 'frame 1' }, 0);
  bar.show({ done: 0.01, message: 'frame 2' }, 10);
  bar.show({ done: 0.25, message: 'frame 9', leftMs: 90_000 }, 30_000);
  bar.say('a\x1b[2Jb');
  return written.map((text) => text.replace('\r\x1b[K', '|'));
}

test('shows the share and the time left, within the width of the terminal', () => {
  expect(run(true, 33)).toEqual([
    `|${'░'.repeat(20)} 0%  frame 1`,
    '|██░░░░░░ 25%  frame 9  1:30 left',
    '|',
    'impresario: a?[2Jb\n',
  ]);
});

test.each([
  [80, ' 50%  slide intro needs every frame for the animation spin  1:30 left'],
  [40, ' 50%  slide intro needs ever…  1:30 left'],
])('keeps the time left and the cause in %i columns', (columns, ending) => {
  let line = '';
  const bar = new ProgressBar({
    isTTY: true,
    columns: columns + 1,
    write: (text) => !!(line = String(text)),
  });
  const message = 'frame 120 of 450; slide intro needs every frame for the animation spin';
  bar.show({ done: 0.5, message, leftMs: 90_000 });
  expect(line.slice(-ending.length)).toBe(ending);
});

test('writes only messages to a file or a pipe', () => {
  expect(run(false, 80)).toEqual(['impresario: a?[2Jb\n']);
});
