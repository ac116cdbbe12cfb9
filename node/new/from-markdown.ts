import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import chardet from 'chardet';
import { InputError } from '../../deck/input-error';
import { fileError } from '../../host/files/file-error';
import type { Pictures } from './markdown/pictures';
import { readSlide, type Slide } from './markdown/slide';
import { type Settings, splitSlides } from './markdown/split';
import { isBlank, makeElement, textIn } from './markdown/tree';
import { fitSlide } from './page/fit';
import { pageHtml, titleOf } from './page/page';
import { markLeads, placeSections } from './page/sections';

const MAX_MARKDOWN_MB = 2;
const MAX_SLIDES = 1000;
const SMALL_FONT_PX = 16;

/** A text file in UTF-8, UTF-16 or a legacy encoding. */
export async function readMarkdown(path: string): Promise<string> {
  let bytes: Buffer;
  try {
    if ((await stat(path)).size > MAX_MARKDOWN_MB * 2 ** 20)
      throw new InputError(`${path} is larger than ${MAX_MARKDOWN_MB} MB, which is the limit`);
    bytes = await readFile(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
  const start = bytes.toString('latin1', 0, 2);
  const wide = /^(\xff\xfe|[^\0]\0)/.test(start)
    ? 'utf-16le'
    : /^(\xfe\xff|\0[^\0])/.test(start)
      ? 'utf-16be'
      : undefined;
  const guess = (): string =>
    (chardet.detect(bytes) ?? '').replace(/^(ISO-2022.*|UTF-32.*|ASCII|)$/, 'windows-1252');
  const text = new TextDecoder(wide ?? (isUtf8(bytes) ? 'utf-8' : guess())).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${path} is a binary file, not Markdown`);
  return text;
}

function setting(settings: Settings, name: string): string | undefined {
  const value = settings[name];
  return typeof value === 'string' || typeof value === 'number' || Array.isArray(value)
    ? [value].flat().join(', ')
    : undefined;
}

const isEmpty = ({ body, notes, backdrop }: Slide): boolean =>
  body.childNodes.every(isBlank) && !backdrop && !textIn(notes).trim();

/** The page for a Markdown text, laid out by section. `name` is for messages. */
export async function pageFromMarkdown(
  text: string,
  name: string,
  pictures: Pictures,
  warn: (warning: string) => void,
): Promise<{ html: string; slideCount: number; theme?: string }> {
  const { settings, slides: sources } = splitSlides(text, name);
  if (sources.length > MAX_SLIDES)
    throw new InputError(`${name} has more than ${MAX_SLIDES} slides, which is the limit`);
  const warnAt = (line: number) => (warning: string) => warn(`${name}:${line}: ${warning}`);
  const slides = sources
    .filter((source) => !source.settings.hide && !source.settings.disabled)
    .map((source) => readSlide(source, Boolean(settings.marp), warnAt(source.line)))
    .filter((slide) => !isEmpty(slide));
  if (slides.length === 0) throw new InputError(`${name} has nothing to make a slide of`);
  for (const { body, backdrop, line } of slides) {
    await pictures.gather(body, warnAt(line));
    if (backdrop) await pictures.gather(makeElement('div', {}, [backdrop.picture]), warnAt(line));
  }
  const fitted = markLeads(slides).flatMap((slide) => {
    const parts = fitSlide(slide);
    if (parts.length > 1)
      warnAt(slide.line)(`this is too much for one slide, and goes on over ${parts.length}`);
    if (parts.some(({ fontPx }) => fontPx < SMALL_FONT_PX))
      warnAt(slide.line)('this slide fits only in small type');
    return parts;
  });
  const spots = placeSections(fitted.map(({ slide }) => slide));
  const facts = {
    title: setting(settings, 'title') ?? slides.map(titleOf).find(Boolean) ?? 'Slides',
    lang: setting(settings, 'lang') ?? setting((settings.htmlAttrs ?? {}) as Settings, 'lang') ?? 'en',
    author: setting(settings, 'author'),
    description: setting(settings, 'description'),
  };
  const html = pageHtml(
    facts,
    fitted.map((each, index) => ({ ...each, spot: spots[index]! })),
  );
  return { html, slideCount: fitted.length, theme: setting(settings, 'theme') };
}
