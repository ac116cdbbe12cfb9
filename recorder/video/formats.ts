import type { VideoFormat } from '../settings';
import { writeGif } from './gif';
import { H264 } from './h264';
import { writeHeldVideo } from './held-video';
import { VP9 } from './vp9';
import type { VideoWriter } from './writer';

export const WRITERS: Record<VideoFormat, VideoWriter> = {
  mp4: (job, stills) => writeHeldVideo(H264, job, stills),
  webm: (job, stills) => writeHeldVideo(VP9, job, stills),
  gif: writeGif,
};

/** The encoder that an ffmpeg must have for each format's pictures. */
export const PICTURE_ENCODERS: Record<VideoFormat, string> = {
  mp4: 'libx264',
  webm: 'libvpx-vp9',
  gif: 'gif',
};
