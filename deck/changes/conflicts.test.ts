import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deckAround, idsOf, keyOf, savedSteps } from '../../e2e/support/structure';
import { type Deck, setAttributes, setSubstepAttributes } from '../model/deck';
import { ORIGIN } from '../placement/pose';
import { addStep } from '../structure/add';
import { contentOf, setContent } from '../structure/content';
import { moveSteps } from '../structure/reorder';
import { applyChanges } from './apply';
import type { Choices } from './change-types';
import type { Choice } from '../merge/clash';
import { changesBetween } from './changes';

const open = (steps: string) => deckAround(steps, { splitsMarkdown: true });
const slide = (content: string, classes = 'step') => `<div id="a" class="${classes}">${content}</div>`;

function mergeDecks(base: string, edit: (deck: Deck) => Deck, theirs: string) {
  const start = open(base);
  const changes = JSON.parse(JSON.stringify(changesBetween(start, edit(start))));
  const choosing = (choices: Choices) => applyChanges(open(theirs), changes, choices);
  const { conflicts } = choosing({});
  const all = (choice: Choice) => choosing(Object.fromEntries(conflicts.map(({ id }) => [id, choice]))).deck;
  return { conflicts, choosing, all };
}

function merge(base: string, mine: string, theirs: string) {
  const classes = base.includes('<') ? 'step' : 'step markdown';
  const edit = (deck: Deck) => setContent(deck, keyOf(deck, 'a'), mine);
  const { conflicts, choosing, all } = mergeDecks(slide(base, classes), edit, slide(theirs, classes));
  const content = (deck: Deck) => contentOf(deck, deck.steps[0]!);
  return {
    conflicts,
    all: (choice: Choice) => content(all(choice)),
    choosing: (choices: Choices) => content(choosing(choices).deck),
  };
}

test.each([
  ['words apart', '<p>a b c d</p>', '<p>x b c d</p>', '<P>a b c caf&eacute;</P>', '<P>x b c caf&eacute;</P>'],
  [
    'a bullet each',
    '<ul>\n <li>a\n</ul>',
    '<ul>\n <li>a\n <li>m\n</ul>',
    '<ul>\n <li>a\n <li>t\n</ul>',
    '<ul>\n <li>a\n <li>t\n <li>m\n</ul>',
  ],
  [
    'the same bullet',
    '<ul></ul>',
    '<ul><li>a</li><li>m</li></ul>',
    '<ul><li>a</li></ul>',
    '<ul><li>a</li><li>m</li></ul>',
  ],
  ['a level and words', '<h1>a b</h1>', '<h2>a b</h2>', "<h1 id='t'>a c</h1>", "<h2 id='t'>a c</h2>"],
  ['bold and a word', '<p>a b c</p>', '<p><b>a b</b> c</p>', '<p>x b c</p>', '<p><b>x b</b> c</p>'],
  [
    'classes and styles',
    '<p class="a b" style="top: 0">a</p>',
    '<p class="b m" style="top: 1px">a</p>',
    '<p class="a b t" style="top: 0; left: 0">a</p>',
    '<p class="b t m" style="top: 1px; left: 0">a</p>',
  ],
  [
    'a link',
    '<p><a href="u">a</a></p>',
    '<p><a href="m">a</a></p>',
    '<p><a href="u" rel=me>a</a></p>',
    '<p><a href="m" rel=me>a</a></p>',
  ],
  [
    'a move and an edit',
    '<p>a</p><p>b</p><p>c</p>',
    '<p>b</p><p>c</p><p>a</p>',
    '<p>a t</p><p>b</p><p>c</p>',
    '<p>b</p><p>c</p><p>a t</p>',
  ],
  [
    'a paragraph and notes',
    '<p>a</p>',
    '<p>a</p><p>m</p>',
    '<p>a</p><div class="notes">t</div>',
    '<p>a</p><p>m</p><div class="notes">t</div>',
  ],
  [
    'sentences of notes',
    '<div class="notes">One. Two.</div>',
    '<div class="notes">One! Two.</div>',
    '<div class="notes">One. Three.</div>',
    '<div class="notes">One! Three.</div>',
  ],
  [
    'lines of code',
    '<pre>a\nb\nc</pre>',
    '<pre>  a\nb\nc</pre>',
    '<pre>a\nb\nt</pre>',
    '<pre>  a\nb\nt</pre>',
  ],
  [
    "a page's table",
    '<table><tbody><tr><td>a</td><td>b</td></tr></tbody></table>',
    '<table><tbody><tr><td>m</td><td>b</td></tr></tbody></table>',
    '<table><tr><td>a<td>t</table>',
    '<table><tr><td>m<td>t</table>',
  ],
  [
    'Markdown',
    '\n# a\n\n- b\n',
    '\n# m\n\n- b\n- m\n',
    '\n# a\n\n- b\n- t\n\nend\n',
    '\n# m\n\n- b\n- t\n- m\n\nend\n',
  ],
  ['the start of Markdown', '\na\n', '\nm\n\na\n', '\nt\n\na\n', '\nt\n\nm\n\na\n'],
  [
    'a block of Markdown',
    '<p class="markdown">- a</p>',
    '<p class="markdown">- a\n- m</p>',
    '<p class="markdown">- a\n- t</p>',
    '<p class="markdown">- a\n- t\n- m</p>',
  ],
])('changes that do not clash are both kept: %s', (_, base, mine, theirs, merged) => {
  const { conflicts, all } = merge(base, mine, theirs);
  expect(conflicts).toEqual([]);
  expect(all('mine')).toBe(merged);
});

test.each([
  {
    versions: ['<h1>The old plan</h1>', '<h1>The <i>new</i> plan</h1>', '<h1>The b&eacute;st plan</h1>'],
    conflict: {
      subject: 'Slide 1, "The bést plan": heading',
      excerpts: {
        mine: { before: 'The ', changed: 'new (italic)', after: ' plan' },
        theirs: { before: 'The ', changed: 'bést', after: ' plan' },
      },
    },
  },
  {
    versions: ['<ul><li>a</li><li>b c</li></ul>', '<ul><li>a</li></ul>', '<ul><li>a</li><li>b t</li></ul>'],
    conflict: { subject: expect.stringMatching(/: list item$/), mine: 'deleted', theirs: 'b t' },
  },
  {
    versions: ['<img style="width: 1px">', '<img style="width: 2px">', '<img style="width: 3px">'],
    conflict: { subject: expect.stringMatching(/: picture, width$/), mine: '2px', theirs: '3px' },
  },
  {
    versions: ['<p>a b c d e</p>', '<p><b>a b c</b> d e</p>', '<p>a b <i>c d e</i></p>'],
    conflict: { mine: 'a b c d e (bold)', theirs: 'a b c d e (italic)' },
  },
  {
    versions: ['<p>a b c d e</p>', '<p><b>m b c d</b> e</p>', '<p>t b c d e</p>'],
    conflict: { mine: 'm b c d (bold) e', theirs: 't b c d e' },
  },
  {
    versions: ['a b c d', '**m b c** d', 't b c d'],
    conflict: { subject: expect.stringMatching(/: paragraph$/), mine: '**m b c** d' },
  },
])(
  'a clash is told in plain words, and goes to the side that is chosen: $versions.1',
  ({ versions, conflict }) => {
    const [base, mine, theirs] = versions as [string, string, string];
    const { conflicts, all } = merge(base, mine, theirs);
    expect(conflicts).toMatchObject([conflict]);
    expect([all('mine'), all('theirs')]).toEqual([mine, theirs]);
  },
);

test.each([
  ['<p>a</p><div class="notes">One.</div>', 'One.', 'One. Theirs. Mine.'],
  ['<p>a</p>', '', 'Theirs. Mine.'],
])('notes that both sides added to are both kept, unless one is chosen: %s', (base, start, both) => {
  const withNotes = (text: string) => `<p>a</p><div class="notes">${text.trim()}</div>`;
  const { conflicts, all, choosing } = merge(
    base,
    withNotes(`${start} Mine.`),
    withNotes(`${start} Theirs.`),
  );
  expect(conflicts).toMatchObject([{ subject: 'Slide 1, "a": notes', canKeepBoth: true }]);
  expect(choosing({})).toBe(withNotes(both));
  expect(all('mine')).toBe(withNotes(`${start} Mine.`));
});

test('a slide that one side turned into HTML is Markdown or not by the side that is chosen', () => {
  const toHtml = (deck: Deck) =>
    setContent(
      setAttributes(deck, new Map([[keyOf(deck, 'a'), { class: 'step' }]])),
      keyOf(deck, 'a'),
      '<h1>a</h1>',
    );
  const theirs = slide('# a t', 'step markdown');
  const { all } = mergeDecks(slide('# a', 'step markdown'), toHtml, theirs);
  expect([all('mine'), all('theirs')].map(savedSteps)).toEqual([slide('<h1>a</h1>'), theirs]);
});

test('words typed in the HTML that a page made of Markdown go into the Markdown', () => {
  const write = (deck: Deck) => setContent(deck, keyOf(deck, 'a'), '<h1>a mine</h1>');
  const { conflicts, all } = mergeDecks(slide('<h1>a</h1>'), write, slide('# a', 'step markdown'));
  expect([conflicts, savedSteps(all('mine'))]).toEqual([[], slide('# a mine', 'step markdown')]);
});

test("each side's classes on a slide are kept", () => {
  const skip = (deck: Deck) => setAttributes(deck, new Map([[keyOf(deck, 'a'), { class: 'step skip' }]]));
  const { conflicts, all } = mergeDecks(slide('<p>'), skip, slide('<p>', 'step dark'));
  expect([conflicts, savedSteps(all('mine'))]).toEqual([[], slide('<p>', 'step dark skip')]);
});

test("a substep's duration stays with it when the file has gained another", () => {
  const substeps = (...words: string[]) =>
    slide(words.map((word) => `<p class="substep">${word}</p>`).join(''));
  const time = (deck: Deck) => setSubstepAttributes(deck, keyOf(deck, 'a'), 1, { 'data-duration': '7' });
  const theirs = substeps('new', 'one', 'two more');
  const { conflicts, all } = mergeDecks(substeps('one', 'two'), time, theirs);
  expect([conflicts, savedSteps(all('mine'))]).toEqual([
    [],
    theirs.replace('>two', ' data-duration="7">two'),
  ]);
});

test('moves of different slides are both kept', () => {
  const steps = (ids: string) => [...ids].map((id) => `<p id="${id}" class="step">${id}</p>`).join('\n');
  const { conflicts, all } = mergeDecks(
    steps('abcde'),
    (deck) => moveSteps(deck, [keyOf(deck, 'b')], 0),
    steps('abced'),
  );
  expect([conflicts, idsOf(all('mine')).join('')]).toEqual([[], 'baced']);
});

test("taking the file's side keeps a slide that I added", () => {
  const edit = (deck: Deck) =>
    addStep(setContent(deck, keyOf(deck, 'a'), '<h1>m</h1>'), { pose: ORIGIN, after: keyOf(deck, 'a') }).deck;
  const deck = mergeDecks(slide('<h1>a</h1>'), edit, slide('<h1>t</h1>')).all('theirs');
  expect([deck.steps.length, contentOf(deck, deck.steps[0]!)]).toEqual([2, '<h1>t</h1>']);
});

test('a large slide that I wrote in can be brought back after the file has deleted it', () => {
  const [large, other] = [`<img src="data:,${'x'.repeat(30_000)}">`, '<p id="b" class="step">b</p>'];
  const write = (deck: Deck) => setContent(deck, keyOf(deck, 'a'), `${large}<p>mine</p>`);
  const { conflicts, all } = mergeDecks(slide(large) + other, write, other);
  expect(conflicts).toMatchObject([{ mine: '[picture]\nmine', theirs: 'deleted', canChoose: true }]);
  expect(savedSteps(all('mine'))).toContain('<p>mine</p>');
});

test('text that one slide cannot take does not cost that of another', () => {
  const steps = (name: string) => `<${name} id="a" class="step">a</${name}><div id="b" class="step">b</div>`;
  const write = (deck: Deck) =>
    setContent(setContent(deck, keyOf(deck, 'a'), '<div>m</div>'), keyOf(deck, 'b'), 'mine');
  const { conflicts, all } = mergeDecks(steps('div'), write, steps('p'));
  expect(conflicts).toMatchObject([{ mine: 'm', canChoose: false }]);
  expect(savedSteps(all('mine'))).toBe(steps('p').replace('>b', '>mine'));
});

test('whatever both sides do to a paragraph, and whatever is chosen, its tags pair up', () => {
  const edits = fc.array(
    fc.tuple(fc.constantFrom('b', 'i', 'a', 'word', 'add', 'cut', 'split'), fc.nat(9), fc.nat(4)),
    { maxLength: 3 },
  );
  const edited = (list: [string, number, number][], side: string) => {
    let pieces = ['one', 'two', '<u>three four</u>', 'five.', 'six', '<br>', 'seven', 'eight'];
    for (const [kind, start, length] of list.filter(([kind]) => kind !== 'split')) {
      const inside = pieces.slice(start, start + length).join(' ');
      const texts = { word: [side], add: [side + start, inside], cut: [] }[kind] ?? [
        `<${kind}>${inside}</${kind}>`,
      ];
      pieces = pieces.toSpliced(start, length, ...texts);
    }
    for (const [, start] of list.filter(([kind]) => kind === 'split')) pieces.splice(start, 0, '</p><p>');
    return `<p>${pieces.join(' ')}</p>`;
  };
  const sides = fc.infiniteStream(fc.constantFrom<Choice>('mine', 'theirs', 'both'));
  const property = fc.property(edits, edits, sides, (mine, theirs, picks) => {
    const { conflicts, choosing } = merge(edited([], ''), edited(mine, 'mine'), edited(theirs, 'theirs'));
    const merged = choosing(Object.fromEntries(conflicts.map(({ id }) => [id, picks.next().value])));
    const open: string[] = [];
    for (const [, slash, name] of merged.matchAll(/<(\/?)([pbiau])>/g))
      if (slash) expect(open.pop(), merged).toBe(name);
      else open.push(name!);
    expect(open, merged).toEqual([]);
    for (const conflict of conflicts) expect(conflict.mine + conflict.theirs).not.toMatch(/[<>]/);
    if (conflicts.length > 0) return;
    for (const word of (edited(mine, 'mine') + edited(theirs, 'theirs')).match(/(mine|theirs)\d*/g) ?? [])
      expect(merged).toContain(word);
  });
  fc.assert(property, { seed: 24, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) });
}, 600_000);

/** What one side does to a line of a slide. A line's three words can be changed at the start or at the end. */
const deeds = fc.constantFrom('nothing', 'nothing', 'first', 'last', 'bold', 'class', 'delete', 'follow');
type Deed = typeof deeds extends fc.Arbitrary<infer Value> ? Value : never;
const lines = fc.array(fc.record({ kind: fc.constantFrom('h2', 'p', 'li'), mine: deeds, theirs: deeds }), {
  minLength: 1,
  maxLength: 7,
});

test.each(['HTML', 'Markdown'])(
  'in %s, a choice costs only the edit that lost it',
  (language) => {
    const isHtml = language === 'HTML';
    const property = fc.property(
      lines,
      deeds,
      deeds,
      fc.infiniteStream(fc.boolean()),
      (shapes, myNotes, theirNotes, coins) => {
        const all = isHtml ? [...shapes, { kind: 'notes', mine: myNotes, theirs: theirNotes }] : shapes;
        const spell = (kind: string, text: string, classes = '') => {
          if (!isHtml) return `\n\n${{ h2: '## ', li: '- ' }[kind] ?? ''}${text}`;
          const [name, names] = kind === 'notes' ? ['div', `notes ${classes}`.trim()] : [kind, classes];
          const element = `<${name}${names && ` class="${names}"`}>${text}</${name}>`;
          return kind === 'li' ? `\n    ${element}` : `\n  ${element}`;
        };
        const line = (at: number, done: [side: string, deed: Deed][]) => {
          const { kind } = all[at]!;
          const by = (deed: Deed) => done.filter(([, each]) => each === deed).map(([side]) => side);
          const middle = by('bold').length === 0 ? `m${at}` : isHtml ? `<b>m${at}</b>` : `**m${at}**`;
          const text = `${by('first')[0] ?? 'f'}${at}a and${at} ${middle} or${at} ${by('last')[0] ?? 'l'}${at}z`;
          const added = kind === 'notes' ? [] : by('follow').map((side) => spell(kind, `${side}${at}new`));
          return (by('delete').length > 0 ? '' : spell(kind, text, by('class').join(' '))) + added.join('');
        };
        const version = (doneTo: (at: number) => [string, Deed][]) =>
          all
            .map(({ kind }, at) => {
              const text = line(at, doneTo(at)) + (kind === 'notes' ? '' : spell(kind, `still${at}`));
              return isHtml && kind === 'li' ? `\n  <ul>${text}\n  </ul>` : text;
            })
            .join('') + '\n';
        const start = isHtml ? '<hr>' : '\n# Title';
        const side = (name: 'mine' | 'theirs') => start + version((at) => [[name, all[at]![name]]]);
        const { conflicts, choosing } = merge(start + version(() => []), side('mine'), side('theirs'));

        const isEdit = (deed: Deed) => /first|last|bold/.test(deed) || (isHtml && deed === 'class');
        const clashing = [...all.keys()].filter((at) => {
          const { mine, theirs } = all[at]!;
          if (mine === theirs) return mine === 'first' || mine === 'last';
          return (mine === 'delete' && isEdit(theirs)) || (theirs === 'delete' && isEdit(mine));
        });
        expect(conflicts).toHaveLength(clashing.length);
        const winners = new Map(clashing.map((at) => [at, coins.next().value ? 'mine' : 'theirs'] as const));
        const choices = Object.fromEntries(
          conflicts.map(({ id }, nth) => [id, winners.get(clashing[nth]!)!]),
        );
        const expected = version((at) =>
          (winners.has(at) ? [winners.get(at)!] : (['theirs', 'mine'] as const)).map((name) => [
            name,
            all[at]![name],
          ]),
        );
        expect(choosing(choices)).toBe(start + expected);
      },
    );
    fc.assert(property, { seed: 24, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) });
  },
  600_000,
);
