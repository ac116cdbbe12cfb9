/** What can be chosen beside the format. Each but `range` and `sound` has the name of its flag. */
export type Setting =
  'size' | 'fps' | 'color-scheme' | 'captions' | 'sound' | 'notes' | 'substeps' | 'range' | 'offline';

export interface Format {
  /** The file's ending, without its dot. */
  readonly ending: string;
  readonly label: string;
  readonly group: 'Handouts' | 'Video' | 'The deck' | 'The notes';
  readonly about: string;
  readonly settings: readonly Setting[];
}

const IN_BROWSER: Setting[] = ['size', 'color-scheme', 'range', 'offline'];
const PAGES: Setting[] = [...IN_BROWSER, 'notes', 'substeps'];
const SILENT_VIDEO: Setting[] = [...IN_BROWSER, 'fps', 'captions'];
const VIDEO: Setting[] = [...SILENT_VIDEO, 'sound'];

function group(name: Format['group'], ...rows: [string, string, string, Setting[]][]): Format[] {
  return rows.map(([ending, label, about, settings]) => ({ ending, label, group: name, about, settings }));
}

/** The first is the default. */
export const FORMATS: readonly Format[] = [
  ...group(
    'Handouts',
    ['pdf', 'PDF', 'A page for each slide, with its text and links.', PAGES],
    ['pptx', 'PowerPoint', 'A picture and a title for each slide.', PAGES],
    ['png', 'PNG pictures', 'A picture for each slide.', PAGES],
    ['jpg', 'JPEG pictures', 'A picture for each slide.', PAGES],
  ),
  ...group(
    'Video',
    ['mp4', 'MP4', 'A video that plays nearly everywhere.', VIDEO],
    ['webm', 'WebM', 'A video for the web.', VIDEO],
    ['gif', 'GIF (no sound)', 'An animated picture, for a short part of the talk.', SILENT_VIDEO],
  ),
  ...group(
    'The deck',
    ['html', 'One HTML file', 'The deck and its files as one page, which presents anywhere.', []],
    ['zip', 'Zip', 'The deck and the files that it uses.', []],
  ),
  ...group(
    'The notes',
    ['vtt', 'Captions (WebVTT)', 'The notes, timed as in the video.', ['range']],
    ['srt', 'Captions (SubRip)', 'The notes, timed as in the video.', ['range']],
    ['md', 'Script (Markdown)', 'The notes slide by slide, to read from.', ['range']],
  ),
];

export const isVideo = (format: Format): boolean => format.group === 'Video';

export const isPacked = (format: Format): boolean => format.group === 'The deck';

/** Whether it takes a browser of its own, which only the command can start. */
export const needsCommand = (format: Format): boolean => format.settings.includes('size');
