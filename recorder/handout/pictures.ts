import type { Tab } from '../../host/browser/devtools/tab';
import { Handout, type HandoutOptions, type PictureFormat, type Slide } from './handout';
import { notesSheet } from './notes-sheet';

const JPEG_QUALITY = 92;
/** A line of notes is about this many letters long. */
const EMS_ACROSS = 52;

/** The slide's picture, with its notes below for as far as they run. */
async function withNotes(page: Tab, slide: Slide, format: PictureFormat): Promise<Buffer> {
  const style = `html { font-size: ${100 / EMS_ACROSS}vw; background: white; scrollbar-width: none }
    img { display: block; width: 100%; border-bottom: 1px solid #bbb }
    main { padding: 1.5em 2em; min-height: 1.5em }`;
  const picture = `<img src="data:image/${format.format};base64,${slide.picture.toString('base64')}">`;
  await page.setContent(notesSheet(slide.notes, picture, style));
  const { width, height } = (await page.session.send('Page.getLayoutMetrics')).cssContentSize;
  const clip = { x: 0, y: 0, width, height: Math.ceil(height), scale: 1 };
  return page.screenshot({ ...format, clip, captureBeyondViewport: true });
}

/** Hands `keep` a picture of each page, in order. */
export function takePictures(
  options: HandoutOptions,
  type: PictureFormat['format'],
  keep: (picture: Buffer) => Promise<void>,
): Promise<void> {
  const format: PictureFormat = type === 'png' ? { format: type } : { format: type, quality: JPEG_QUALITY };
  return Handout.use({ ...options, isExact: options.size !== undefined }, async (handout) => {
    const width = Math.round(handout.size.width * handout.scale);
    const sheet = options.notes ? await handout.openBlankPage({ width, height: 1 }) : undefined;
    for await (const slide of handout.slides(format))
      await keep(sheet ? await handout.copy.inTime(withNotes(sheet, slide, format)) : slide.picture);
  });
}
