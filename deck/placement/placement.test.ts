import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { releaseNamed } from './detect-release';
import { openDeck } from '../model/open';

const cases = readFileSync(new URL('../cases/placement.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(cases)('$name', ({ steps, poses }) => {
  const tags = steps.map((attributes, index) => `<div id="s${index + 1}" class="step" ${attributes}></div>`);
  const bytes = Buffer.from(`<div id="impress">${tags.join('')}</div>`);
  for (const [version, expected] of Object.entries<any[]>(poses)) {
    const found = openDeck(bytes, { release: releaseNamed(version) }).steps.map(({ pose }) => [
      ...[pose.x, pose.y, pose.z, pose.rotateX, pose.rotateY, pose.rotateZ, pose.scale],
      pose.rotateOrder,
    ]);
    const near = expected.map((row) =>
      row.map((value) => (value.length ? value : expect.closeTo(value, 1.4))),
    );
    expect(found, version).toEqual(near);
  }
});
