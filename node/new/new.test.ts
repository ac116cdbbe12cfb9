import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { stepTitle } from '../../deck/model/deck';
import { openDeck } from '../../deck/model/open';
import { splitSlides } from './markdown/split';
import { newDeck } from './new-deck';

const scratch = mkdtempSync(join(tmpdir(), 'impresario-test-'));
afterAll(() => rmSync(scratch, { recursive: true }));

async function made(markdown: string | Uint8Array, files = {}, options = {}) {
  const folder = mkdtempSync(join(scratch, 'talk-'));
  mkdirSync(join(folder, 'public'));
  for (const [name, content] of Object.entries({ 'talk.md': markdown, ...files }))
    writeFileSync(join(folder, name), content);
  const result = await newDeck(join(folder, 'out'), { from: join(folder, 'talk.md'), ...options });
  const bytes = readFileSync(result.deck);
  const deck = openDeck(bytes);
  return {
    ...result,
    folder,
    deck,
    html: bytes.toString(),
    titles: deck.steps.slice(0, -1).map((step) => stepTitle(deck, step)),
  };
}

test.each([
  ['rules', '# A\n\n---\n\n# B\n\n***\n\n# C', ['A', 'B', 'C']],
  ['a rule right under words', '# A\nwords\n---\n# B', ['A', 'B']],
  ['headings, where there is no rule', '# A\n\n## B\n\n### b\n\n## C', ['A', 'B', 'C']],
  ['underlined headings', 'A\n=====\n\nwords\n\nB\n-----\n\nwords', ['A', 'B']],
  ['headingDivider', '---\nmarp: true\nheadingDivider: 3\n---\n# A\n### B\n\n---\n\nC', ['A', 'B', 'C']],
  [
    "Slidev's front matter on a slide",
    '---\ntheme: x\n---\n# A\n---\nlayout: center\nclass: big\n---\n# B\n---\nhide: true\n---\n# C',
    ['A', 'B'],
  ],
  ['words with a colon', '# A\n\n---\nNote: this\n---\n# C', ['A', 'Note: this', 'C']],
  [
    'rules in code and comments',
    '# A\n````md\n```\n---\n```\n# no\n````\n<!--\n---\n-->\n\n---\n\n# B\n\n---\n',
    ['A', 'B'],
  ],
])('splits by %s', async (_name, markdown, titles) => {
  for (const lineEnd of ['\n', '\r\n', '\r'])
    expect((await made(markdown.replaceAll('\n', lineEnd))).titles).toEqual(titles);
});

test.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])('reads %s', async (encoding) => {
  const text = '---\ntitle: Café\nlang: fr\n---\n# Déjà vu\n\nUne idée très répandue, à côté de la première.';
  const { html, deck } = await made(iconv.encode(text, encoding, { addBOM: true }));
  expect(html).toMatch(/<html lang="fr">[^]*<title>Café<\/title>[^]*<h1>Déjà vu<\/h1>/);
  expect(deck.steps[0].id).toBe('deja-vu');
});

test('comments are notes, but for directives and those in code', async () => {
  const { html } = await made(
    '<!-- _class: lead -->\n# A\n\n`<!-- shown -->`\n\n<!--\n  Say **this**.\n\n  And that.\n-->',
  );
  expect(html).toMatch(
    /<div class="notes">\s+<p>Say <strong>this<\/strong>.<\/p>\s+<p>And that.<\/p>\s+<\/div>/,
  );
  expect(html).toContain('<code>&lt;!-- shown --&gt;</code>');
  expect(html).not.toContain('_class');
});

test('text stays text, nothing runs, and no tag reaches past its slide', async () => {
  const { html, titles, warnings } = await made(
    '---\ntitle: </title><script>x()</script>\n---\n# List<String>\n\n</div></div><img src="data:," onerror="x()"><script>x()</script>\n\n---\n\n# B\n\n<div class="step"><Tweet id="1" />',
  );
  expect(titles).toEqual(['List<String>', 'B']);
  expect(html).not.toMatch(/<script>x|onerror|Tweet/);
  expect(warnings).toHaveLength(3);
});

test('pictures come along once, under free names, and a missing one is named', async () => {
  const files = { 'a b.png': 'one', 'public/a b.png': 'two', 'secret.txt': 'no' };
  const { html, folder, warnings } = await made(
    '# A\n\n![w:200 Cat](a%20b.png) ![](<a b.png>)\n\n![bg right](/a%20b.png)\n\n![](gone.png) ![](secret.txt)',
    files,
  );
  expect(readdirSync(join(folder, 'out/images'))).toEqual(['a b-2.png', 'a b.png']);
  expect(readFileSync(join(folder, 'out/images/a b-2.png'), 'utf8')).toBe('two');
  expect(html).toContain('<img src="images/a%20b.png" alt="Cat" width="200">');
  expect(html).toMatch(/picture-right.*\n.*<img src="images\/a%20b-2.png" alt="" class="backdrop">/);
  expect(warnings).toEqual([
    expect.stringContaining('gone.png was not found'),
    expect.stringContaining('secret.txt'),
  ]);
});

test('links follow headings and numbers, and clicks become substeps', async () => {
  const { html } = await made(
    '# A\n\n[x](#the-end) [y](#2)\n\n<v-clicks>\n\n- a\n- b\n\n</v-clicks>\n\n---\n\n# B\n\n### The End',
  );
  expect(html.match(/href="#b"/g)).toHaveLength(2);
  expect(html.match(/<li class="substep">/g)).toHaveLength(2);
});

test('what is too long for a slide goes on, and nothing of it is lost', async () => {
  const numbers = [...Array(60).keys()];
  const lines = (each) => numbers.map(each).join('\n');
  for (const block of [
    lines((n) => `1. item${n}`),
    `|a|\n|-|\n${lines((n) => `|item${n}|`)}`,
    `\`\`\`js\n${lines((n) => `let item${n};`)}\n\`\`\``,
  ]) {
    const { html, slides, warnings } = await made(`## Long\n\n${block}`);
    expect(html.match(/item\d+/g)).toEqual(numbers.map((n) => `item${n}`));
    expect(warnings).toEqual([expect.stringContaining(`goes on over ${slides}`)]);
  }
});

test('no slide lies on another, and each is nearer to its own section than to any other', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 6 }),
      async (counts) => {
        const { deck } = await made(
          counts
            .map((count, section) => `# s${section}\n${`## s${section}\nwords\n`.repeat(count)}`)
            .join(''),
        );
        const slides = deck.steps.slice(0, -1).map(({ id, pose }) => ({ section: id.slice(0, 2), ...pose }));
        const gap = (one, other) =>
          Math.max(
            Math.abs(one.x - other.x) - 600 * (one.scale + other.scale),
            Math.abs(one.y - other.y) - 338 * (one.scale + other.scale),
          );
        for (const slide of slides) {
          const nearest = slides
            .filter((other) => other !== slide)
            .sort((one, other) => gap(slide, one) - gap(slide, other))[0];
          expect([nearest.section, gap(slide, nearest) > 0]).toEqual([slide.section, true]);
        }
      },
    ),
    { seed: 1, numRuns: 12 },
  );
});

test('overwrites nothing, and writes nothing when it refuses', async () => {
  const folder = mkdtempSync(join(scratch, 'taken-'));
  writeFileSync(join(folder, 'style.css'), 'mine');
  await expect(newDeck(folder)).rejects.toThrow('style.css is there already');
  expect(readdirSync(folder)).toEqual(['style.css']);
  const fresh = join(folder, 'fresh');
  await expect(newDeck(fresh, { theme: 'x' })).rejects.toThrow('paper, night or poster');
  await expect(newDeck(fresh, { layout: 'x' })).rejects.toThrow('unknown layout');
  await expect(newDeck(fresh, { from: join(folder, 'absent.md') })).rejects.toThrow('no such file');
  expect(existsSync(fresh)).toBe(false);
  await expect(made('\n\n')).rejects.toThrow('nothing to make a slide of');
  expect(() => splitSlides('---\ntitle: a\nlist: [\n---\n', 'talk.md')).toThrow(
    /^talk.md:\d: the front matter is not YAML/,
  );
});
