/**
 * VP9 with repeats. The format has a one-byte frame for this, `show_existing_frame`, but Firefox shows nothing while
 * those play. So a repeat is an ordinary inter frame whose every block is skipped, which copies the last picture.
 * The names of fields are those of the VP9 Bitstream Specification, section 6.2.
 */
import type { Size } from '../../deck/placement/pose';
import { bits, packBits } from './bits';
import type { Codec } from './codec';
import { readIvfPackets } from './ivf';

const NEVER = String(2 ** 30);
const SUPERBLOCK_PX = 64;
const MIN_TILE_SUPERBLOCKS = 4;
const MAX_TILE_SUPERBLOCKS = 64;
const SEGMENTS = 8;
const LAST_FRAME = 1;
/** Zero bytes decode as "no" to every question, so these leave all probabilities as they are. */
const COMPRESSED_HEADER_BYTES = 8;

/** The logarithm of the fewest tile columns that a width allows, and whether it allows more. */
function tileColumns(superblocks: number): { log2: number; couldBeMore: boolean } {
  const log2 = Math.max(0, Math.ceil(Math.log2(superblocks / MAX_TILE_SUPERBLOCKS)));
  return { log2, couldBeMore: superblocks >> (log2 + 1) >= MIN_TILE_SUPERBLOCKS };
}

/** Puts every block in segment 0, which predicts from the last picture with no motion and no residue. */
const SEGMENTATION = [
  '1', // segmentation_enabled
  '1', // segmentation_update_map
  bits(0, SEGMENTS - 1), // no tree probability is coded
  '0', // segmentation_temporal_update
  '1', // segmentation_update_data
  '0', // segmentation_abs_or_delta_update
  '00', // segment 0 has no quantiser and no filter level of its own,
  `1${bits(LAST_FRAME, 2)}`, // but a reference frame
  '1', // and the skip feature
  bits(0, 4 * (SEGMENTS - 1)), // the others have no features
].join('');

function uncompressedHeader(hasTileChoice: boolean): Buffer {
  return packBits([
    bits(2, 2), // frame_marker
    bits(0, 2), // profile
    '0', // show_existing_frame
    '1', // frame_type: not a key frame
    '1', // show_frame
    '1', // error_resilient_mode
    bits(0, 8), // refresh_frame_flags
    bits(0, 4 * 3), // ref_frame_idx and sign_bias of three references: all slot 0, which holds the last picture
    '1', // found_ref: the size is that of the first
    '0', // render_and_frame_size_different
    '0', // allow_high_precision_mv
    '0', // is_filter_switchable
    bits(0, 2), // raw_interpolation_filter
    bits(0, 2), // frame_context_idx
    bits(0, 6 + 3 + 1), // loop_filter_level, sharpness and delta_enabled: no filtering
    bits(1, 8), // base_q_idx; 0 would mean lossless
    '000', // no quantiser deltas
    SEGMENTATION,
    hasTileChoice ? '0' : '', // increment_tile_cols_log2
    '0', // tile_rows_log2
    bits(COMPRESSED_HEADER_BYTES, 16), // header_size_in_bytes
  ]);
}

/** A whole frame that shows the last picture again and changes no reference. */
export function skippedFrame({ width, height }: Size): Buffer {
  const columns = Math.ceil(width / SUPERBLOCK_PX);
  const rows = Math.ceil(height / SUPERBLOCK_PX);
  const { log2, couldBeMore } = tileColumns(columns);
  // Zeros say "undivided, segment 0" for each block. That takes under half a bit, but up to a byte at the edges.
  const tile = Buffer.alloc(8 + Math.ceil((columns * rows) / 16) + columns + rows);
  const tileSize = Buffer.alloc(4);
  tileSize.writeUInt32BE(tile.length);
  const sizedTiles = Array.from({ length: 2 ** log2 - 1 }, () => [tileSize, tile]).flat();
  const headers = [uncompressedHeader(couldBeMore), Buffer.alloc(COMPRESSED_HEADER_BYTES)];
  return Buffer.concat([...headers, ...sizedTiles, tile]);
}

/** Error resilience keeps each picture from depending on what was shown just before it. */
export const VP9: Codec = {
  fourcc: 'VP90',
  encoderOptions: () => [
    ...['-c:v', 'libvpx-vp9', '-deadline', 'realtime', '-cpu-used', '6', '-row-mt', '1'],
    ...['-crf', '24', '-b:v', '0', '-g', NEVER, '-keyint_min', NEVER],
    ...['-lag-in-frames', '0', '-auto-alt-ref', '0', '-error-resilient', 'default', '-f', 'ivf'],
  ],
  packets: readIvfPackets,
  openStream({ size }) {
    const skipped = skippedFrame(size);
    return { picture: (packet) => packet, repeat: () => skipped };
  },
};
