/** What the recorder asks of a page in order to take few pictures, and to share them out. It travels as JSON. */

export interface PictureCalls {
  /** Equal for two copies of the page that look the same; `null` for a page of which that cannot be told. */
  fingerprint(): Promise<string | null>;
}
