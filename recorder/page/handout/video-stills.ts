import { areaOf, overlapOf } from '../../handout/boxes';
import type { Clock } from '../clock';
import { windowBox } from './shown-parts';

/** Where to look for a frame that shows something, as shares of the video's length. */
const PLACES = [0.1, 0.25, 0.5, 0.75, 0.9];
/** A frame shows something if its brightest and darkest parts are this far apart, of 255. */
const TELLING_CONTRAST = 140;
const SAMPLE_PX = 32;
const SEEK_LIMIT_MS = 5000;
/** A sought frame reaches the screen by way of another thread, and one that follows too soon is dropped. */
const RENDERINGS_TO_SHOW = 4;

const FITS: Record<string, string> = { fill: '100% 100%', cover: 'cover', none: 'auto' };

const sample = new OffscreenCanvas(SAMPLE_PX, SAMPLE_PX);
const postered = new WeakSet<HTMLVideoElement>();

/** Gives nothing for a video from another origin, whose pixels cannot be read. */
function contrastOf(video: HTMLVideoElement): number | undefined {
  // A new size is the only way to make a canvas readable again.
  sample.width = SAMPLE_PX;
  const context = sample.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(video, 0, 0, SAMPLE_PX, SAMPLE_PX);
  try {
    const { data } = context.getImageData(0, 0, SAMPLE_PX, SAMPLE_PX);
    const channels = [0, 1, 2].map((channel) => data.filter((_, at) => at % 4 === channel));
    return Math.max(...channels.map((values) => Math.max(...values) - Math.min(...values)));
  } catch {
    return undefined;
  }
}

/** A video that has played does not go back to its poster, so the poster becomes its background. */
async function showPoster(video: HTMLVideoElement): Promise<boolean> {
  if (postered.has(video)) return true;
  if (!video.getAttribute('poster')) return false;
  const poster = Object.assign(new Image(), { src: video.poster });
  if (
    !(await poster.decode().then(
      () => true,
      () => false,
    ))
  )
    return false;
  const { objectFit, objectPosition } = getComputedStyle(video);
  const look = {
    'background-image': `url(${JSON.stringify(video.poster)})`,
    'background-size': FITS[objectFit] ?? 'contain',
    'background-position': objectPosition,
    'background-repeat': 'no-repeat',
    'background-origin': 'content-box',
    'object-position': '-100000px 0',
  };
  for (const [name, value] of Object.entries(look)) video.style.setProperty(name, value, 'important');
  postered.add(video);
  return true;
}

async function showTellingFrame(video: HTMLVideoElement, clock: Clock): Promise<void> {
  if (video.readyState < video.HAVE_CURRENT_DATA || !Number.isFinite(video.duration)) return;
  const seek = async (seconds: number): Promise<void> => {
    video.currentTime = seconds;
    const limitMs = clock.real.now() + SEEK_LIMIT_MS;
    const isLoading = (): boolean => video.seeking || video.readyState < video.HAVE_CURRENT_DATA;
    while (isLoading() && !video.error && clock.real.now() < limitMs) await clock.real.nextRendering();
    for (let left = RENDERINGS_TO_SHOW; left > 0; left--) await clock.real.nextRendering();
  };
  const contrast = contrastOf(video);
  if (contrast === undefined) return video.currentTime > 0 ? undefined : seek(video.duration * PLACES[1]!);
  let best = { seconds: video.currentTime, contrast };
  for (const place of PLACES) {
    if (best.contrast >= TELLING_CONTRAST) break;
    await seek(video.duration * place);
    const found = { seconds: video.currentTime, contrast: contrastOf(video) ?? 0 };
    if (found.contrast > best.contrast) best = found;
  }
  if (best.seconds !== video.currentTime) await seek(best.seconds);
}

/** Makes each video in the window show its poster, or else a frame that shows something, without controls. */
export async function showVideoStills(clock: Clock): Promise<void> {
  for (const video of clock.scopes.find<HTMLVideoElement>('video')) {
    video.controls = false;
    const isOutside =
      video.ownerDocument === document && areaOf(overlapOf(video.getBoundingClientRect(), windowBox())) === 0;
    if (!isOutside && !(await showPoster(video))) await showTellingFrame(video, clock);
  }
}
