/** What the recorder asks of a page in order to take few pictures, and to share them out. It travels as JSON. */

export interface FrameLook {
  /** Equal for two frames, of one copy of the page or of two, that look the same; `null` if that cannot be told. */
  key: string | null;
  /** What has changed since the last look, such as "the animation spin". */
  reason: string;
}

export interface PictureCalls {
  /** Makes the page ready for a picture. `isOffline` says that frames from other machines are blocked. */
  look(isOffline: boolean): Promise<FrameLook>;
  /** Whether nothing of the active slide can be made out in a picture of the window as it is now. */
  isBlank(pictureBase64: string): Promise<boolean>;
}
