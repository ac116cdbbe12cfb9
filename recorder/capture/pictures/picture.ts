import type { Size } from '../../../deck/placement/pose';
import type { Tab } from '../../../host/browser/devtools/tab';
import type { PictureKind } from '../../video/writer';

/** A picture of the window, which may wait on disk. */
export interface Picture {
  readonly bytes: number;
  /** `spare` is what an earlier call gave, and may be written over. */
  read(spare?: Buffer): Buffer;
  /** Gives its room back. It cannot be read after that. */
  free(): void;
}

/** A way to take pictures of one tab. */
export interface PictureSource {
  readonly kind: PictureKind;
  /** How many bytes of its pictures may be kept. */
  readonly roomBytes: number;
  /** Whether the page may go on to its next frame once it has handed this one to the compositor. */
  readonly canOverlap: boolean;
  /**
   * A source of the kind `yuv` needs the mark of the page as it is now. If the page `goesOn` meanwhile, the picture
   * can be lost, and then there is none.
   */
  take(mark: number | undefined, goesOn: boolean): Promise<Picture | undefined>;
}

/** How the tabs of one browser get their sources. */
export interface SourceMaker {
  /** The window that a tab is to have. By default it shows all of the page. */
  readonly window?: Size;
  /** For a tab that is still blank. */
  readonly open: (tab: Tab) => Promise<PictureSource>;
  close?(): Promise<void>;
}
