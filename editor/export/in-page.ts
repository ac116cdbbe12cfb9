import { type Deck, stepTitle } from '../../deck/model/deck';
import { toSubRip, toWebVtt } from '../../deck/timing/captions/files';
import { scriptMarkdown } from '../../deck/timing/captions/script-markdown';
import { scriptsOf } from '../../deck/timing/captions/step-scripts';
import { captionsWithin, timeCaptions } from '../../deck/timing/captions/time';
import type { Timeline } from '../../deck/timing/timeline';
import type { Editor } from '../core/editor';
import { packInPage } from '../files/pack-in-page';
import { download } from '../files/pickers';
import { type Order, outputName } from './order';
import type { Made, Watch } from './progress';

function notesFile(deck: Deck, timeline: Timeline, { format, flags }: Order, warn: Watch['warn']): string {
  const placeOf = (id: unknown): number => timeline.slides.findIndex((slide) => slide.id === id);
  const slides = flags.from
    ? timeline.slides.slice(placeOf(flags.from), placeOf(flags.to) + 1)
    : timeline.slides;
  const scripts = scriptsOf(deck);
  if (format.ending === 'md') {
    const titles = deck.steps.map((step) => stepTitle(deck, step) || step.id);
    return scriptMarkdown(document.title || deck.name, slides, titles, scripts);
  }
  const lengthMs = slides.reduce((totalMs, { durationMs }) => totalMs + durationMs, 0);
  const captions = captionsWithin(timeCaptions(timeline, scripts, [], warn), slides[0]!.startMs, lengthMs);
  if (captions.length === 0) warn('there are no captions, since these slides have no notes');
  return format.ending === 'srt' ? toSubRip(captions) : toWebVtt(captions);
}

/** Makes a file of the notes, which takes no server. */
export function makeFromNotes(deck: Deck, timeline: Timeline, order: Order, warn: Watch['warn']): Made {
  const bytes = new TextEncoder().encode(notesFile(deck, timeline, order, warn));
  // With a type of text, some browsers would add .txt to the name.
  return { download: () => download(outputName(deck.name, order.format), bytes, 'application/octet-stream') };
}

/** Packs the deck with the files that the page can read. Gives nothing if the person does not give it their folder. */
export async function makePacked(editor: Editor, { format }: Order, watch: Watch): Promise<Made | undefined> {
  const kind = format.ending === 'zip' ? 'zip' : 'html';
  const onProgress = (name: string): void => watch.report(undefined, `reading ${name}`);
  const packed = await packInPage(editor, kind, { signal: watch.signal, onProgress });
  const type = kind === 'zip' ? 'application/zip' : 'text/html';
  return packed && { download: () => download(packed.name, packed.bytes, type), leftOut: packed.leftOut };
}
