import { whyImmovable } from '../../deck/model/follow';
import { InputError } from '../../deck/input-error';
import type { GestureParts } from './parts';
import type { Point } from '../view/plane';
import type { Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import { handleBox, type NewPoses } from './transforms';

export interface Pointer extends Point {
  readonly shift: boolean;
  readonly alt: boolean;
  readonly mod: boolean;
  /** For two fingers: their distance as a share of what it was, and how far they have turned, in degrees. */
  readonly spread?: number;
  readonly twist?: number;
}

/** What a gesture draws while it lasts. */
export interface Feedback {
  /** The number beside the pointer. */
  readonly readout?: string;
  readonly guides?: readonly (readonly Point[])[];
  readonly marquee?: readonly Point[];
}

/** One drag. It takes a snapshot when it is made, and works each move out from that. */
export interface Gesture {
  readonly cursor: string;
  move(pointer: Pointer): Feedback;
  end(): void;
  /** Puts everything back. */
  cancel(): void;
}

/** Why the selection cannot be moved, or `null`. */
export function whySelectionIsFixed({ deckStore, selection, settings }: GestureParts): string | null {
  return whyImmovable(deckStore.deck, selection.keys, settings.values.laterFollow);
}

/** The selected slides, less those that go along inside another. Throws the reason where they cannot be moved. */
export function movableShapes(editor: GestureParts): Shape[] {
  const reason = whySelectionIsFixed(editor);
  if (reason) throw new InputError(reason);
  const isCarried = ({ parent }: Shape): boolean =>
    parent !== undefined && (editor.selection.has(parent) || isCarried(editor.scene.shape(parent)));
  return editor.selection.keys.map((key) => editor.scene.shape(key)).filter((shape) => !isCarried(shape));
}

/** A gesture that gives the selected slides new poses, as one undo step. */
export abstract class PoseGesture implements Gesture {
  abstract readonly cursor: string;
  protected abstract readonly label: string;
  protected readonly shapes: Shape[];
  protected readonly box: Pick<Shape, 'centre' | 'corners'>;
  protected poses?: NewPoses;

  constructor(protected readonly editor: GestureParts) {
    this.shapes = movableShapes(editor);
    this.box = handleBox(this.shapes, this.projection);
  }

  /** The present one, since the wheel can move the camera in the middle of a drag. */
  protected get projection(): Projection {
    return this.editor.viewport.projection;
  }

  protected abstract follow(pointer: Pointer): { poses: NewPoses } & Feedback;

  move(pointer: Pointer): Feedback {
    const outcome = this.follow(pointer);
    this.editor.deckStore.preview((this.poses = outcome.poses));
    return outcome;
  }

  end(): void {
    if (this.poses) this.editor.deckStore.move(this.label, this.poses);
  }

  cancel(): void {
    this.editor.deckStore.preview(null);
  }
}
