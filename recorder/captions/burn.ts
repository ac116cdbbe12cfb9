/** Captions in the picture. The browser draws them, on a page of their own, so ffmpeg needs no fonts or libass. */
import type { Size } from '../../deck/placement/pose';
import type { Caption } from '../../deck/timing/captions/time';
import type { Tab } from '../../host/browser/devtools/tab';
import { withDeadline } from '../../host/deadline';
import { fpsOf, type VideoSettings } from '../settings';
import type { Overlay } from '../video/writer';

/** The letters' size, as a share of the height or, in an upright video, of the width. */
const HEIGHTS_PER_EM = 22;
const WIDTHS_PER_EM = 28;
/** Room for two lines, a third where wide letters wrap, and the margin below. */
const STRIP_EMS = 5.2;

const PAGE = `<!doctype html>
<style>
  html, body { height: 100%; margin: 0; overflow: hidden; }
  body { display: flex; align-items: flex-end; justify-content: center; }
  p { margin: 0 0.5em 0.9em; padding: 0.15em 0.5em; border-radius: 0.2em; }
  p { color: white; background: rgb(0 0 0 / 78%); font: 1em/1.3 sans-serif; text-align: center; white-space: pre-line; }
  p:empty { display: none; }
</style>
<p dir="auto"></p>`;

/** What is shown from each frame on at which that changes. A frame shows the caption of its own moment. */
function changesOf(
  captions: readonly Caption[],
  fps: number,
  frames: number,
): Map<number, Caption | undefined> {
  const frameAt = (ms: number): number => Math.max(0, Math.ceil((ms * fps) / 1000 - 1e-6));
  const changes = new Map<number, Caption | undefined>([[0, undefined]]);
  for (const caption of captions)
    changes.set(frameAt(caption.startMs), caption).set(frameAt(caption.endMs), undefined);
  return new Map([...changes].filter(([frame]) => frame < frames));
}

export async function captionOverlay(
  captions: readonly Caption[],
  { size, rate, frames, timeoutMs }: VideoSettings & { frames: number; timeoutMs: number },
  openBlankPage: (size: Size) => Promise<Tab>,
): Promise<Overlay> {
  const emPx = Math.min(size.height / HEIGHTS_PER_EM, size.width / WIDTHS_PER_EM);
  const strip = { width: size.width, height: 2 * Math.ceil((emPx * STRIP_EMS) / 2) };
  const changes = changesOf(captions, fpsOf(rate), frames);
  const shown = [...changes.values()];
  const inTime = <Result>(work: Promise<Result>): Promise<Result> =>
    withDeadline(work, timeoutMs, 'the browser did not draw a caption');
  const page = await inTime(openBlankPage(strip));
  await inTime(page.setContent(`${PAGE}<style>body { font-size: ${emPx}px }</style>`));
  await inTime(
    page.session.send('Emulation.setDefaultBackgroundColorOverride', { color: { r: 0, g: 0, b: 0, a: 0 } }),
  );

  const draw = async (caption?: Caption): Promise<Buffer> => {
    await page.call((content) => void Object.assign(document.querySelector('p')!, content), {
      textContent: caption?.lines.join('\n') ?? '',
      lang: caption?.lang ?? '',
    });
    return page.screenshot();
  };
  const blank = await inTime(draw());
  return {
    size: strip,
    frames: [...changes.keys()],
    draw: async (index) => (shown[index] ? inTime(draw(shown[index])) : blank),
  };
}
