/** Draws and reads what Chromium has printed, with pdf.js, and cuts and compresses pictures. It runs in a blank page. */
import { getDocument, type PDFPageProxy, PDFWorker } from 'pdfjs-dist/legacy/build/pdf.mjs';
// It announces itself, and pdf.js then runs it on this thread.
import 'pdfjs-dist/legacy/build/pdf.worker.mjs';
import { boxAround, heightOf, scaleBox, widthOf } from '../../../handout/boxes';
import type { ProofCalls } from '../../../handout/protocol';
import { bytesOf, newCanvas, openJpeg, openStored, pixelsOf, shrink, toGrey, toJpeg } from './canvases';
import { changedParts, TILE_PX, unlikeParts } from './tiles';

const worker = new PDFWorker({ verbosity: 0 });
let backdrop: ImageData | undefined;

async function withFirstPage<Result>(
  pdf: string,
  work: (page: PDFPageProxy) => Promise<Result>,
): Promise<Result> {
  // Glyphs are drawn as shapes, since a canvas would move them to whole pixels.
  const settings = {
    disableFontFace: true,
    isEvalSupported: false,
    useWasm: false,
    isImageDecoderSupported: 'ImageDecoder' in window,
  };
  const loading = getDocument({ ...settings, data: bytesOf(pdf), worker, verbosity: 0 });
  try {
    return await work(await (await loading.promise).getPage(1));
  } finally {
    await loading.destroy();
  }
}

const calls: ProofCalls = {
  readText: (pdf) =>
    withFirstPage(pdf, async (page) => {
      const { items } = await page.getTextContent();
      return items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : '')).join('');
    }),

  async compare(pdf, pagePoints, behind, screen) {
    const [made, seen] = await Promise.all([openJpeg(behind), openJpeg(screen)]);
    const { width, height } = made.canvas;
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    // pdf.js would ask for an opaque one.
    canvas.getContext('2d', { willReadFrequently: true });
    await withFirstPage(pdf, (page) => {
      const viewport = page.getViewport({ scale: width / pagePoints });
      // For print it draws at once, not a little on each animation frame.
      return page.render({ canvas, viewport, background: 'transparent', intent: 'print', annotationMode: 0 })
        .promise;
    });
    made.drawImage(canvas, 0, 0);
    return unlikeParts(pixelsOf(made), pixelsOf(seen));
  },

  async cutOut(jpeg, parts, quality) {
    const { canvas } = await openJpeg(jpeg);
    const { width, height } = canvas;
    // Half a tile more than will be seen, since compressing and scaling blur the edge.
    const spread = TILE_PX / 2;
    const padded = parts
      .map((part) => scaleBox(part, width, height))
      .map(({ left, top, right, bottom }) => ({
        left: Math.max(0, Math.round(left) - spread),
        top: Math.max(0, Math.round(top) - spread),
        right: Math.min(width, Math.round(right) + spread),
        bottom: Math.min(height, Math.round(bottom) + spread),
      }));
    const box = padded.reduce(boxAround);
    const cut = newCanvas(widthOf(box), heightOf(box));
    cut.translate(-box.left, -box.top);
    for (const part of padded) cut.rect(part.left, part.top, widthOf(part), heightOf(part));
    cut.clip();
    cut.drawImage(canvas, 0, 0);
    return { jpeg: await toJpeg(cut, quality), box: scaleBox(box, 1 / width, 1 / height), parts };
  },

  async setBackdrop(jpeg) {
    const before = backdrop;
    backdrop = pixelsOf(await openJpeg(jpeg));
    return before !== undefined && unlikeParts(before, backdrop).length === 0;
  },

  differences: async (jpeg) => changedParts(pixelsOf(await openJpeg(jpeg)), backdrop!),

  async shrinkMask(jpeg, factor, levels) {
    const mask = await openJpeg(jpeg, factor);
    return {
      format: 'grey',
      data: await toGrey(mask, levels),
      width: mask.canvas.width,
      height: mask.canvas.height,
    };
  },

  async compress(picture, maxPixels, quality) {
    const { canvas } = await openStored(picture);
    const factor = Math.min(1, Math.sqrt(maxPixels / (canvas.width * canvas.height)));
    const smaller = shrink(canvas, factor);
    const { width, height } = smaller.canvas;
    return { format: 'jpeg', data: await toJpeg(smaller, quality), width, height };
  },
};

Object.assign(window, { ImpresarioProof: calls });
