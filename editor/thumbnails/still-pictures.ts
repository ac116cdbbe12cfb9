/** The longer side of a picture that is copied from a canvas, a video or an animated image. */
const MAX_SIDE_PX = 480;
const MAY_MOVE = /\.(gif|apng|webp|avif)([?#]|$)|^data:image\/(gif|apng|webp|avif)|^blob:/i;
const EMBEDS = new Set(['iframe', 'object', 'embed', 'video', 'audio', 'canvas']);

/** Whether a plain copy of an element would load, play or run something, or come out empty. */
export function needsStill(element: Element): boolean {
  if (element instanceof HTMLImageElement) return MAY_MOVE.test(element.currentSrc || element.src);
  return element instanceof HTMLElement && EMBEDS.has(element.localName);
}

function drawn(source: CanvasImageSource, width: number, height: number): HTMLElement | undefined {
  if (!width || !height) return undefined;
  const scale = Math.min(1, MAX_SIDE_PX / Math.max(width, height));
  const canvas = document.createElement('canvas');
  Object.assign(canvas, { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
  try {
    // A picture of another origin may be drawn, though not read back.
    canvas.getContext('2d')!.drawImage(source, 0, 0, canvas.width, canvas.height);
  } catch {
    return undefined;
  }
  return canvas;
}

const imageAt = (src: string): HTMLElement => Object.assign(document.createElement('img'), { src });

function filled(colour: string): HTMLElement {
  const box = document.createElement('span');
  box.style.backgroundColor = colour;
  return box;
}

function pictureOf(element: Element): HTMLElement | undefined {
  if (element instanceof HTMLCanvasElement) return drawn(element, element.width, element.height);
  if (element instanceof HTMLImageElement) return drawn(element, element.naturalWidth, element.naturalHeight);
  if (element instanceof HTMLVideoElement) {
    if (element.poster) return imageAt(element.poster);
    const hasFrame = element.readyState >= element.HAVE_CURRENT_DATA;
    return (hasFrame && drawn(element, element.videoWidth, element.videoHeight)) || filled('#222');
  }
  if (element instanceof HTMLAudioElement) return undefined;
  const address = element.getAttribute('data') ?? element.getAttribute('src') ?? '';
  return /\.(svg|png|jpe?g)([?#]|$)/i.test(address) ? imageAt(address) : filled('#8884');
}

/** What fills the box of an element that `needsStill`: its picture now, a video's poster, or a plain grey. */
export function stillOf(element: Element): HTMLElement | undefined {
  const picture = pictureOf(element);
  if (!picture) return undefined;
  const { objectFit } = getComputedStyle(element);
  picture.style.cssText = `all:unset!important;display:block!important;width:100%!important;height:100%!important;
    border-radius:inherit!important;object-fit:${objectFit}!important;
    background:${picture.style.backgroundColor || 'none'}!important`;
  return picture;
}
