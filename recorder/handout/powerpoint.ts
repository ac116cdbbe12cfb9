import { createRequire } from 'node:module';
import type PptxGenJS from 'pptxgenjs';
import { Handout, type HandoutOptions, type Slide } from './handout';

const JPEG_QUALITY = 92;
/** The shorter side of PowerPoint's own slides, and the longest side that it allows. */
const SHORT_SIDE_INCHES = 7.5;
const MAX_SIDE_INCHES = 56;
const LAYOUT = 'Picture with a title';
const NOT_IN_XML = /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

// Its ES module is not marked as one, so Node 20 can only load the other.
const Presentation: typeof PptxGenJS = createRequire(import.meta.url)('pptxgenjs');

const forXml = (text: string): string => text.replace(NOT_IN_XML, '');

function wordsOf({ words }: Slide): string {
  return words
    .map(({ text, endsInSpace }) => (endsInSpace ? `${text} ` : text))
    .join('')
    .trim();
}

/** A `.pptx` in which each slide is a picture, described by its words, in front of its title. */
export async function makePowerPoint(options: HandoutOptions): Promise<Uint8Array> {
  const presentation = new Presentation();
  await Handout.use(options, async (handout) => {
    const { width, height } = handout.size;
    const inchesPerPx = Math.min(
      SHORT_SIDE_INCHES / Math.min(width, height),
      MAX_SIDE_INCHES / Math.max(width, height),
    );
    const [w, h] = [width * inchesPerPx, height * inchesPerPx];
    presentation.defineLayout({ name: LAYOUT, width: w, height: h });
    const title = { name: 'title', type: 'title', x: w * 0.05, y: h * 0.3, w: w * 0.9, h: h * 0.4 } as const;
    presentation.layout = LAYOUT;
    presentation.defineSlideMaster({
      title: LAYOUT,
      objects: [{ placeholder: { options: { ...title, fontSize: 24 }, text: '' } }],
    });
    Object.assign(presentation, { author: '', company: '', subject: '' });

    for await (const slide of handout.slides({ format: 'jpeg', quality: JPEG_QUALITY })) {
      if (slide.index === 0) presentation.title = forXml(handout.title || slide.title);
      const added = presentation.addSlide({ masterName: LAYOUT });
      added.addText(forXml(slide.title), { placeholder: title.name, lang: handout.language });
      const data = `image/jpeg;base64,${slide.picture.toString('base64')}`;
      added.addImage({ data, x: 0, y: 0, w, h, altText: forXml(wordsOf(slide) || slide.title) });
      if (slide.notes) added.addNotes(forXml(slide.notes.text));
    }
  });
  return (await presentation.write({ outputType: 'uint8array' })) as Uint8Array;
}
