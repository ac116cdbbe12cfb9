/**
 * Chromium prints a blurred shadow as a rectangle behind a luminosity mask of 300 dpi. Those masks are most of a file's
 * size and of the time that it takes to draw, and some viewers show the whole rectangle. This makes each shadow a
 * translucent picture at the screen's resolution.
 */
import { createHash } from 'node:crypto';
import { type PDFContext, PDFDict, type PDFDocument, PDFHexString, PDFName, PDFRawStream } from 'pdf-lib';
import type { StoredPicture } from '../protocol';
import { deflatedStream, dictOf, operands } from './pdf-file';
import { rewriteContents, xObjectsOf } from './printout';
import type { Proof } from './proof';

const MASK_PIXELS_PER_PX = 300 / 96;
/** A shadow this large is that of a whole slide, and will come again. */
const KEPT_BYTES = 20_000;
const MAX_KEPT = 8;
/** Fewer levels of opacity compress much better, and a faint shadow needs few. */
const LEVELS = { opaque: 52, least: 8 };
/** What changes the fill's colour or opacity, and a rectangle that is filled between two graphics states. */
const OPERATION =
  /^(?<save>q)$|^(?<restore>Q)$|(?<colour>\S+ \S+ \S+) rg$|\bscn$|^(?<state>\/\w+) gs\n(?<box>\S+ \S+ \S+ \S+) re\nf\n(?=\/\w+ gs$)|^(?<plainState>\/\w+) gs$/gm;

interface Fill {
  /** Red, green and blue. Nothing for a pattern. */
  colour?: string;
  opacity: number;
}

const dictIn = (dict: PDFDict | undefined, name: string): PDFDict | undefined => {
  const value = dict?.lookup(PDFName.of(name));
  return value instanceof PDFRawStream ? value.dict : value instanceof PDFDict ? value : undefined;
};

/** The grey JPEG that is all of a graphics state's mask, if that fills `box`. */
function maskOf(state: PDFDict | undefined, box: string, context: PDFContext): PDFRawStream | undefined {
  const form = dictIn(dictIn(state, 'SMask'), 'G');
  const [x, y, width, height] = box.split(' ').map(Number) as [number, number, number, number];
  const isFilled =
    String(form?.get(PDFName.of('BBox'))) === String(context.obj([x, y, x + width, y + height]));
  const [picture, ...others] = dictIn(dictIn(form, 'Resources'), 'XObject')?.values() ?? [];
  const mask = isFilled && others.length === 0 && context.lookup(picture);
  const isJpeg =
    mask instanceof PDFRawStream && mask.dict.get(PDFName.of('Filter')) === PDFName.of('DCTDecode');
  return isJpeg ? mask : undefined;
}

export class Shadows {
  private readonly kept = new Map<string, StoredPicture>();

  /** `scale` is a picture's pixels for each of the window's. */
  constructor(
    private readonly proof: Proof,
    private readonly scale: number,
  ) {}

  async redraw(printout: PDFDocument): Promise<void> {
    const { context } = printout;
    const pictures: (() => Promise<void>)[] = [];
    rewriteContents(printout, (content, resources) => {
      const states = dictIn(resources, 'ExtGState');
      const replaced = new Set<string>();
      const fills: Fill[] = [{ colour: '0 0 0', opacity: 1 }];
      const rewritten = content.replace(OPERATION, (whole, ...rest) => {
        const { save, restore, colour, state, box, plainState } = rest.at(-1) as Record<
          string,
          string | undefined
        >;
        const fill = fills.at(-1)!;
        if (save) fills.push({ ...fill });
        else if (restore) fills.pop();
        else if (plainState)
          fill.opacity = Number(
            String(dictIn(states, plainState.slice(1))?.get(PDFName.of('ca')) ?? fill.opacity),
          );
        else if (!state) fill.colour = colour;
        const mask = state && maskOf(dictIn(states, state.slice(1)), box!, context);
        if (!mask || !fill.colour) return whole;
        const used = { colour: fill.colour, opacity: fill.opacity };
        replaced.add(state);
        const [name, reference] = [`Shadow${pictures.length}`, context.nextRef()];
        xObjectsOf(resources).set(PDFName.of(name), reference);
        pictures.push(async () => context.assign(reference, await this.picture(mask, used, context)));
        const [x, y, width, height] = box!.split(' ').map(Number) as [number, number, number, number];
        return `q ${operands(width, 0, 0, -height, x, y + height)} cm /${name} Do Q\n`;
      });
      for (const state of replaced)
        if (!rewritten.includes(`${state} gs`)) states!.delete(PDFName.of(state.slice(1)));
      return rewritten;
    });
    for (const add of pictures) await add();
  }

  /** One colour, whose opacity is the mask. */
  private async picture(
    mask: PDFRawStream,
    fill: Required<Fill>,
    context: PDFContext,
  ): Promise<PDFRawStream> {
    const levels = Math.max(LEVELS.least, Math.round(LEVELS.opaque * fill.opacity));
    const { data, width, height } = await this.smaller(mask, levels);
    const size = { Subtype: 'Image', Width: width, Height: height };
    const opacity = { ...size, ColorSpace: 'DeviceGray', BitsPerComponent: 8, Interpolate: true };
    const bytes = Buffer.from(fill.colour.split(' ').map((share) => Math.round(Number(share) * 255)));
    return deflatedStream(new Uint8Array(Math.ceil(width / 8) * height), {
      ...{ ...size, BitsPerComponent: 1, Interpolate: true },
      ColorSpace: ['Indexed', 'DeviceRGB', 0, PDFHexString.of(bytes.toString('hex'))],
      SMask: context.register(
        PDFRawStream.of(dictOf({ ...opacity, Filter: 'FlateDecode' }), Buffer.from(data, 'base64')),
      ),
    });
  }

  private async smaller({ contents }: PDFRawStream, levels: number): Promise<StoredPicture> {
    const hash = createHash('sha256').update(contents).update(String(levels)).digest('base64');
    const factor = Math.min(1, this.scale / MASK_PIXELS_PER_PX);
    const made =
      this.kept.get(hash) ??
      (await this.proof('shrinkMask', Buffer.from(contents).toString('base64'), factor, levels));
    this.kept.delete(hash);
    if (contents.length > KEPT_BYTES) this.kept.set(hash, made);
    if (this.kept.size > MAX_KEPT) this.kept.delete(this.kept.keys().next().value!);
    return made;
  }
}
