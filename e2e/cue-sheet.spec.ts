import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';

const DECK = deckHtml(['data-x="0" data-autoplay="2"', 'data-rel-x="1000"', 'data-duration="1500"']);

test('apply writes only what differs, and the steps after a moved one stay', async ({ site }) => {
  const deck = site.write('talk.html', DECK);
  const sheet = Buffer.from(
    '\ufeffMy talk\r\nID\tX\tDuration\r\ns1\t0\t2\r\n\r\ns2\t1200\t2,5\r\n',
    'utf16le',
  );
  const outcome = await impresario(['apply', deck, site.write('cues.txt', sheet)]);
  expect(outcome).toEqual({ status: 0, stdout: '', stderr: 'impresario: moved 1 step and retimed 1 step\n' });
  expect(site.read('talk.html')).toContain('data-x="0" data-autoplay="2">');
  const { stdout } = await impresario(['steps', deck, '--format', 'csv', '--columns', 'id,x,start,duration']);
  expect(stdout).toBe('\ufeffid,x,start,duration\r\ns1,0,0,2\r\ns2,1200,2,2.5\r\ns3,2000,4.5,1.5\r\n');
});

for (const format of [[], ['--no-header'], ['--separator', 'semicolon', '--decimal-comma']]) {
  test(`out and in again changes no byte with [${format.join(' ')}]`, async ({ site }) => {
    const deck = site.write('talk.html', DECK);
    const { stdout } = await impresario(['steps', deck, '--format', 'csv', ...format]);
    expect(await impresario(['apply', deck, site.write('cues.csv', stdout), '-o', '-'])).toEqual({
      status: 0,
      stdout: DECK,
      stderr: 'impresario: nothing differs from the deck\n',
    });
  });
}

test('a wrong cell, a missing sheet or a wrong column is one line, and nothing is applied', async ({
  site,
}) => {
  site.write('talk.html', DECK);
  site.write('cues.csv', 'id,duration\ns1,9\ns9,1\n');
  for (const [args, message] of [
    [['cues.csv'], 'cues.csv: row 3, column A (id): the deck has no step "s9"'],
    [['gone.csv'], 'gone.csv'],
    [['cues.csv', '--columns', 'id,speed'], 'unknown column "speed"'],
  ] as const) {
    const { status, stderr } = await impresario(['apply', 'talk.html', ...args], { cwd: site.folder });
    expect([status, stderr.trimEnd().split('\n').length]).toEqual([2, 1]);
    expect(stderr).toContain(message);
  }
  expect(site.read('talk.html')).toBe(DECK);
});

test('set gives a slide its duration', async ({ site }) => {
  const { stdout } = await impresario([
    'set',
    site.write('talk.html', DECK),
    's3',
    'duration=1:30',
    '-o',
    '-',
  ]);
  expect(stdout).toBe(DECK.replace('1500', '90000'));
});
