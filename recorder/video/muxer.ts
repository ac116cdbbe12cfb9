import { open, writeFile } from 'node:fs/promises';
import { endianness } from 'node:os';
import { join } from 'node:path';
import { toSubRip, toWebVtt } from '../../deck/timing/captions/files';
import type { Chapter } from '../settings';
import { FfmpegRun, fileArgument } from './ffmpeg-run';
import { IVF_INPUT } from './ivf';
import { threeLetterCode } from './language';
import type { Accompaniment, VideoJob } from './writer';

/** Time allowed, for each frame, to flush an encoder and to move the index to the front of the file. */
export const FINISH_MS_PER_FRAME = 2;

/** ffmpeg's encoders for what goes beside the pictures. WebM takes its subtitles as they are. */
export const TRACK_ENCODERS = {
  mp4: { sound: 'aac', subtitles: 'mov_text' },
  webm: { sound: 'libopus', subtitles: 'copy' },
};

/** The primaries, transfer and matrix of `COLOUR_TAGS`, as an MP4's `colr` box numbers them. */
const COLOUR_CODES = Buffer.from([0, 1, 0, 13, 0, 1]);
const COLOUR_BOX = 'colrnclx';
/** The box lies in the description of the first track, at the front of the file. */
const HEAD_BYTES = 4096;

/** sRGB as the page has it, in the matrix and range that players expect of HD video. */
export const COLOUR_TAGS = [
  ...['-color_range', 'tv', '-colorspace', 'bt709'],
  ...['-color_primaries', 'bt709', '-color_trc', 'iec61966-2-1'],
];

/** Chapters in ffmpeg's metadata format. */
function chaptersText(chapters: Chapter[]): string {
  const sections = chapters.map(({ title, startMs, endMs }) => {
    // ffmpeg takes a backslash at the end of a line, even an escaped one, to mean that the line goes on.
    const line = title.replace(/\p{Cc}+/gu, ' ').replace(/\\$/, '\\ ');
    const times = `TIMEBASE=1/1000\nSTART=${Math.round(startMs)}\nEND=${Math.round(endMs)}`;
    return `[CHAPTER]\n${times}\ntitle=${line.replace(/[=;#\\]/g, '\\$&')}\n`;
  });
  return `;FFMETADATA1\n${sections.join('')}`;
}

/** Older releases of ffmpeg know no code for sRGB, and write "unspecified" against what the stream says. */
async function correctColourBox(path: string): Promise<void> {
  const file = await open(path, 'r+');
  try {
    const { buffer } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    const at = buffer.indexOf(COLOUR_BOX);
    if (at >= 0) await file.write(COLOUR_CODES, 0, COLOUR_CODES.length, at + COLOUR_BOX.length);
  } finally {
    await file.close();
  }
}

/** The options for the inputs that follow the packets and the chapters, and for their tracks. */
async function trackOptions(job: VideoJob, { sound, subtitles }: Accompaniment): Promise<string[]> {
  const encoders = TRACK_ENCODERS[job.format === 'mp4' ? 'mp4' : 'webm'];
  const inputs: string[] = [];
  const tracks = ['-map', '0:v'];
  if (sound) {
    const shape = ['-ar', String(sound.sampleRate), '-ac', String(sound.channels)];
    inputs.push('-f', `f32${endianness().toLowerCase()}`, ...shape, '-i', 'pipe:0');
    tracks.push('-map', '2:a', '-c:a', encoders.sound, '-b:a', '160k');
  }
  if (subtitles) {
    const path = join(job.scratchFolder, 'subtitles');
    // On the way from WebVTT to an MP4, ffmpeg puts backslashes before braces.
    await writeFile(path, job.format === 'mp4' ? toSubRip(subtitles) : toWebVtt(subtitles));
    inputs.push('-f', job.format === 'mp4' ? 'srt' : 'webvtt', '-i', fileArgument(path));
    tracks.push('-map', `${sound ? 3 : 2}:s`, '-c:s', encoders.subtitles);
    tracks.push('-metadata:s:s:0', `language=${threeLetterCode(subtitles[0]?.lang, job.format)}`);
  }
  return [...inputs, ...tracks];
}

/** Writes the video's file from its finished packets, with chapters, sound and subtitles. */
export async function mux(job: VideoJob, packetsPath: string): Promise<void> {
  const accompaniment = (await job.accompany?.()) ?? { ffmpeg: job.ffmpeg };
  const chaptersPath = join(job.scratchFolder, 'chapters.txt');
  await writeFile(chaptersPath, chaptersText(job.chapters));
  const muxer = new FfmpegRun(accompaniment.ffmpeg, [
    ...['-r', `${job.rate.frames}/${job.rate.seconds}`, ...IVF_INPUT, fileArgument(packetsPath)],
    ...['-f', 'ffmetadata', '-i', fileArgument(chaptersPath)],
    ...(await trackOptions(job, accompaniment)),
    ...['-map_chapters', '1', '-c:v', 'copy', ...COLOUR_TAGS],
    ...(job.format === 'mp4' ? ['-tag:v', 'avc1', '-movflags', '+faststart+write_colr'] : []),
    ...['-f', job.format, '-y', fileArgument(job.path)],
  ]);
  try {
    for (const chunk of accompaniment.sound?.chunks ?? [])
      await muxer.write(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
    await muxer.finish(job.frames * FINISH_MS_PER_FRAME);
  } finally {
    await muxer.kill();
  }
  if (job.format === 'mp4') await correctColourBox(job.path);
}
