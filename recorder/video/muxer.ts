import { stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../deck/input-error';
import { fpsOf } from '../settings';
import { askFfmpeg, type Ffmpeg, FfmpegRun, fileArgument } from './ffmpeg';
import { IVF_INPUT } from './ivf';
import type { Chapter, VideoJob } from './writer';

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

/** Throws an `InputError` unless `path` is a file with sound that ffmpeg can read. */
export async function checkAudio(ffmpeg: Ffmpeg, path: string): Promise<void> {
  if (!(await stat(path).catch(() => undefined))?.isFile())
    throw new InputError(`--audio ${path}: there is no such file`);
  try {
    await askFfmpeg(ffmpeg, ['-i', fileArgument(path), '-map', '0:a:0', '-t', '0.1', '-f', 'null', '-']);
  } catch {
    throw new InputError(`--audio ${path}: it holds no sound that ffmpeg can read`);
  }
}

/** Whether the sound in `path` goes on after a time. */
export async function soundsAfter(ffmpeg: Ffmpeg, path: string, timeMs: number): Promise<boolean> {
  const input = ['-ss', (timeMs / 1000).toFixed(3), '-i', fileArgument(path)];
  const samples = await askFfmpeg(ffmpeg, [...input, '-map', '0:a:0', '-t', '0.1', '-f', 's16le', '-']).catch(
    () => '',
  );
  return samples.length > 0;
}

/** Cuts the narration to the video, and fills it up with silence where it is shorter. */
function audioOptions(job: VideoJob, startMs: number): string[] {
  const startSeconds = startMs / 1000;
  const endSeconds = startSeconds + job.frames / fpsOf(job.rate);
  const trim = `atrim=start=${startSeconds.toFixed(6)}:end=${endSeconds.toFixed(6)}`;
  // Opus refuses some layouts and most rates.
  const shape = 'aformat=sample_rates=48000:channel_layouts=mono|stereo';
  return [
    ...['-map', '2:a:0', '-af', `${shape},apad,${trim},asetpts=N/SR/TB`],
    ...['-c:a', job.format === 'mp4' ? 'aac' : 'libopus', '-b:a', '160k'],
  ];
}

/** Starts the ffmpeg that takes finished video packets as IVF and writes the file, with chapters and narration. */
export async function startMuxer(job: VideoJob): Promise<FfmpegRun> {
  const chaptersPath = join(job.scratchFolder, 'chapters.txt');
  await writeFile(chaptersPath, chaptersText(job.chapters));
  return new FfmpegRun(job.ffmpeg, [
    ...['-r', `${job.rate.frames}/${job.rate.seconds}`, ...IVF_INPUT, 'pipe:0'],
    ...['-f', 'ffmetadata', '-i', fileArgument(chaptersPath)],
    ...(job.audio ? ['-i', fileArgument(job.audio.path), ...audioOptions(job, job.audio.startMs)] : []),
    ...['-map', '0:v', '-map_chapters', '1', '-c:v', 'copy', ...COLOUR_TAGS],
    ...(job.format === 'mp4' ? ['-tag:v', 'avc1', '-movflags', '+faststart+write_colr'] : []),
    ...['-f', job.format, '-y', fileArgument(job.path)],
  ]);
}
