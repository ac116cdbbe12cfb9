/** What the recorder asks of a page in order to take few pictures, and to share them out. It travels as JSON. */
import type { SlideContent } from '../checker/legibility/edges';
import type { Size } from '../deck/placement/pose';

export interface LookSettings {
  /** Says that frames from other machines are blocked. */
  isOffline: boolean;
  /** Has every slide painted, and no key made. */
  isEveryFrame: boolean;
  /** Has a mark set wherever a picture is likely to be wanted. */
  setsMarks: boolean;
}

export interface FrameLook {
  /** Equal for two frames, of one copy of the page or of two, that look the same; `null` if that cannot be told. */
  key: string | null;
  /** What has changed since the last look, such as "the animation spin". */
  reason: string;
  /** See `marks.ts`. No frame has borne it before. */
  mark?: number;
  /** Set if all that the window shows reaches the screen together with the mark, as a video does not. */
  isInStep?: boolean;
  /** Set if the page will look so only after `show`. */
  isBehind?: boolean;
}

export interface PictureCalls {
  /** Makes the page ready for a picture. */
  look(settings: LookSettings): Promise<FrameLook>;
  /** Brings the videos and animated pictures in view to their time, and sets a mark if that is asked for. */
  show(setsMark: boolean): Promise<number | undefined>;
  /** Where the active slide's content is in the window. */
  slideContent(): Promise<SlideContent>;
  /** Whether nothing of the active slide can be made out in a picture of the window as it is now. */
  isBlank(pictureBase64: string): Promise<boolean>;
}

/** Why a tab's capture has not given a picture. */
export type Miss = 'late' | 'passed over' | 'other size';

/** What the recorder asks of `recorder/page/receiver.entry.ts`. `offset` is a picture's place in its file. */
export interface ReceiverCalls {
  /** Makes the file for the pictures, with `token` in it. */
  open(size: Size, token: string): Promise<void>;
  /** Reads the frames of a tab from now on. */
  follow(frames: ReadableStream<VideoFrame>): Promise<void>;
  /** Writes the frame that bears a mark, once that has come. Says too whether one of the next few may not. */
  take(mark: number, offset: number, limitMs: number): Promise<{ miss?: Miss; mayPassOver: boolean }>;
  /** Writes a screenshot as if it were a frame. */
  convert(pngBase64: string, offset: number): Promise<void>;
}
