import { readFileSync } from 'node:fs';
import { PDFDict, PDFDocument, PDFHexString, PDFName, type PDFPage, PDFRawStream } from 'pdf-lib';
import { colourDeck, Video } from './support/record';
import { IMPRESS_0_6 } from './support/builds';
import { impresario } from './support/command';
import { expect, test } from './support/fixtures';
import type { Site } from './support/site';

function pictureOf(site: Site, page: PDFPage): Video {
  const [reference] = page.node.Resources()!.lookup(PDFName.of('XObject'), PDFDict).values();
  return new Video(site.write('page.jpg', (page.doc.context.lookup(reference) as PDFRawStream).contents));
}

function bookmarksOf(document: PDFDocument): string[] {
  const titles: string[] = [];
  let item = document.catalog
    .lookup(PDFName.of('Outlines'), PDFDict)
    .lookupMaybe(PDFName.of('First'), PDFDict);
  for (; item; item = item.lookupMaybe(PDFName.of('Next'), PDFDict))
    titles.push(item.lookup(PDFName.of('Title'), PDFHexString).decodeText());
  return titles;
}

async function print(site: Site, html: string) {
  const args = [
    'export',
    site.write('talk.html', html),
    '-o',
    site.path('talk.pdf'),
    '--offline',
    '--size',
    '320x180',
  ];
  const { status, stderr } = await impresario(args);
  expect(status, stderr).toBe(0);
  const document = await PDFDocument.load(readFileSync(site.path('talk.pdf')));
  return { document, stderr, pictures: document.getPages().map((page) => pictureOf(site, page)) };
}

test('prints each slide at rest with its substeps, past a stop and a jump, but not a skipped one', async ({
  site,
}) => {
  const html = colourDeck(
    [
      ['class="step stop" title="Überblick 概要"', '<i class="substep"></i><i class="substep"></i>'],
      'class="step skip"',
      ['data-goto="s1" data-rotate="90" data-scale="5" data-y="5000"', '<i class="late"></i>'],
      ['', '<i class="timed"></i>'],
    ],
    {
      css: `i { float: left; width: 40px; height: 40px; background: black; transition: opacity 2s }
        .late, .timed { width: 0 } .present .late { width: 100px; transition: width 4s 6s }`,
      after:
        's4.addEventListener("impress:stepenter", () => setTimeout(() => (s4.firstChild.style.width = "60px"), 1500))',
    },
  );
  const { document, pictures, stderr } = await print(site, html);
  expect(document.getPages().map((page) => page.getSize())).toEqual(
    Array(3).fill({ width: 240, height: 135 }),
  );
  expect(pictures.map((picture) => [picture.width, picture.height])).toEqual(Array(3).fill([640, 360]));
  expect(pictures.map((picture) => picture.shownAt(0, 630, 350))).toEqual([0, 2, 3]);
  const blackPx = (picture: Video) =>
    [...Array(640).keys()].filter((x) => Math.max(...picture.colourAt(0, x, 40)) < 90).length;
  expect(pictures.map(blackPx)).toEqual([160, 200, 120]);
  expect(bookmarksOf(document)).toEqual(['Überblick 概要', 's3', 's4']);
  expect([document.getTitle(), stderr]).toEqual(['Test deck', '']);
});

test('shrinks a slide that is larger than the window instead of cropping it', async ({ site }) => {
  site.use(IMPRESS_0_6);
  const html = colourDeck(
    [
      ['', 'Tall'],
      ['data-y="900"', 'Usual'],
    ],
    { css: '#s1 { height: 360px }' },
  );
  const { pictures, stderr } = await print(site, html);
  const [tall, usual] = pictures as [Video, Video];
  expect([2, 20, 340, 358].map((y) => tall.shownAt(0, 320, y))).toEqual([-1, 0, 0, -1]);
  expect([usual.shownAt(0, 636, 4), usual.shownAt(0, 4, 356)]).toEqual([1, 1]);
  expect(stderr).toMatch(
    /^impresario: warning: slide s1 is larger than the window, and was shrunk to \d+%\n$/,
  );
});
