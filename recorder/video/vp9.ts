import type { Codec } from './codec';
import { readIvfPackets } from './ivf';

/** A whole VP9 frame: the frame marker, profile 0, `show_existing_frame`, and slot 0, which holds the last picture. */
const SHOW_LAST_PICTURE = Buffer.from([0b10_00_1_000]);
const NEVER = String(2 ** 30);

/** VP9 with repeats. Error resilience keeps each picture from depending on what was shown just before it. */
export const VP9: Codec = {
  fourcc: 'VP90',
  encoderOptions: () => [
    ...['-c:v', 'libvpx-vp9', '-deadline', 'realtime', '-cpu-used', '6', '-row-mt', '1'],
    ...['-crf', '24', '-b:v', '0', '-g', NEVER, '-keyint_min', NEVER],
    ...['-lag-in-frames', '0', '-auto-alt-ref', '0', '-error-resilient', 'default', '-f', 'ivf'],
  ],
  packets: readIvfPackets,
  openStream: () => ({ picture: (packet) => packet, repeat: () => SHOW_LAST_PICTURE }),
};
