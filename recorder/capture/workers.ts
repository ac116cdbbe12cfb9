import { availableParallelism } from 'node:os';
import type { Size } from '../../deck/placement/pose';
import type { Camera } from './deck-copy';
import type { Shooting } from '../protocol';
import type { Studio } from './browser-pool';

const MAX_CAMERAS = 6;
/** All cameras together hold at most about two 4K windows. */
const MAX_PIXELS = 2 * 3840 * 2160;
/** Opening a camera takes about as long as this many pictures of 1080p. */
const PICTURES_PER_CAMERA = 30;
const PICTURE_PIXELS = 1920 * 1080;

/** How many cameras are worth opening for about `pictures` pictures. */
export function camerasFor(pictures: number, { width, height }: Size): number {
  const byWork = (pictures * Math.max(0.25, (width * height) / PICTURE_PIXELS)) / PICTURES_PER_CAMERA;
  const byMemory = MAX_PIXELS / (width * height);
  return Math.max(1, Math.floor(Math.min(availableParallelism(), MAX_CAMERAS, byWork, byMemory)));
}

/**
 * Further copies of the deck, which take pictures while the lead camera goes on. One is used for a frame only when it
 * proves to be in the lead's state at that frame, so a deck that does not run the same twice is filmed by one copy.
 */
export class Crew {
  size = 0;
  private readonly idle: Camera[] = [];
  private isDismissed = false;

  constructor(
    private readonly studio: Studio,
    private readonly lead: Camera,
    private readonly shooting: Shooting,
  ) {}

  /** Starts to open cameras. Each joins in when it is ready; one that cannot be opened is done without. */
  async hire(count: number): Promise<void> {
    if (count === 0 || (await this.lead.call('fingerprint')) === null) return;
    const open = async (): Promise<void> => {
      const camera = await this.studio.openCamera();
      if (camera.missingAssets.join() !== this.lead.missingAssets.join()) return camera.close();
      await camera.call('facts');
      await camera.call('begin', this.shooting);
      this.idle.push(camera);
    };
    for (; this.size < count; this.size++) open().catch(() => {});
  }

  /** If a camera is free and can show `frame`, at which the lead stands, gives the picture that it is taking. */
  async delegate(frame: number): Promise<{ jpeg: Promise<Buffer> } | undefined> {
    const camera = this.isDismissed ? undefined : this.idle.shift();
    if (!camera) return undefined;
    const [wanted, found] = await Promise.all([this.lead.call('fingerprint'), this.bring(camera, frame)]);
    if (wanted === null || wanted !== found) {
      this.isDismissed = true;
      for (const each of [camera, ...this.idle.splice(0)]) each.close().catch(() => {});
      return undefined;
    }
    const jpeg = camera.takePicture();
    jpeg.then(
      () => this.idle.push(camera),
      () => {},
    );
    return { jpeg };
  }

  private async bring(camera: Camera, frame: number): Promise<string | null> {
    while ((await camera.call('advance', frame, false)).frame < frame);
    await camera.waitForRequests();
    return camera.call('fingerprint');
  }
}
