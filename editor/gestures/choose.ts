import type { StepKey } from '../../deck/model/deck';
import type { Axis } from '../../deck/placement/pose';
import type { InputParts } from './parts';
import { area, distance } from '../view/plane';
import type { Hit } from '../view/hit-tester';
import { DepthGesture } from './depth';
import type { Gesture, Pointer } from './gesture';
import { OrbitGesture, PanGesture } from './look';
import { MarqueeGesture } from './marquee';
import { MoveGesture } from './move';
import { RotateGesture } from './rotate';
import { ScaleGesture } from './scale';

/** What a handle does: `move`, `depth`, `rotate-AXIS` or `scale-CORNER`, counted clockwise from the top left. */
export type Handle = 'move' | 'depth' | `rotate-${Axis}` | `scale-${number}`;

/** A pointer going down on the canvas. */
export interface Press extends Pointer {
  readonly button: number;
  readonly handle?: Handle;
  /** Every slide under it, and the one that it means. */
  readonly hits: readonly Hit[];
  readonly hit?: Hit;
  /** Whether that one was selected already. */
  readonly wasSelected: boolean;
  readonly look?: 'pan' | 'orbit';
}

/** For the `?` sheet. */
export const GESTURE_HELP = [
  ['Select; add or remove', 'Click; Shift+click'],
  ['Next of several on one spot', 'Click again'],
  ['Select an element in a slide', 'Mod+click'],
  ['Select several', 'Drag on empty space'],
  ['Move; lock the axis; no snapping', 'Drag; then Shift; Mod'],
  ['Rotate; scale', 'Shift+drag; Alt+drag'],
  ['Rotate by 15°', 'Shift on the handle'],
  ['Scale about the centre', 'Alt on a corner'],
  ['Move, rotate and scale', 'Two fingers'],
  ['Pan', 'Wheel; Space+drag; middle drag'],
  ['Zoom', 'Mod+wheel; pinch'],
  ['Orbit', 'Right drag'],
  ['Fly to a slide', 'Double-click'],
] as const;

/** Whether two slides look like one on the screen. */
export function areStacked(editor: InputParts, one: Hit, other: Hit): boolean {
  const { projection } = editor.viewport;
  const [first, second] = [area(one.outline), area(other.outline)];
  const apart = distance(projection.toScreen(one.shape.centre), projection.toScreen(other.shape.centre));
  return Math.max(first, second) <= 2 * Math.min(first, second) + 1 && apart <= Math.sqrt(first) / 3 + 1;
}

/** The slide that a press means: the first, unless a selected one lies stacked with it or shows through it. */
export function meantHit(editor: InputParts, hits: readonly Hit[], badge?: StepKey): Hit | undefined {
  if (badge !== undefined) {
    const shape = editor.scene.shape(badge);
    return { ...editor.hitTester.see(shape), world: shape.centre };
  }
  const isInReach = (hit: Hit): boolean =>
    editor.fading.has(hits[0]!.shape.key) || areStacked(editor, hit, hits[0]!);
  return hits.find((hit) => editor.selection.has(hit.shape.key) && isInReach(hit)) ?? hits[0];
}

/** The gesture that a press becomes once it has moved. Throws the reason where the slides cannot be moved. */
export function chooseGesture(editor: InputParts, press: Press): Gesture {
  const { handle, hit } = press;
  if (press.look)
    return press.look === 'pan' ? new PanGesture(editor, press) : new OrbitGesture(editor, press);
  if (handle === 'depth') return new DepthGesture(editor, press);
  if (handle?.startsWith('rotate')) return new RotateGesture(editor, press, handle.at(-1) as Axis);
  if (handle?.startsWith('scale')) return new ScaleGesture(editor, press, Number(handle.at(-1)));
  if (!handle && !hit) return new MarqueeGesture(editor, press);
  if (!handle && !press.wasSelected) editor.selection.set([hit!.shape.key]);
  if (press.shift) return new RotateGesture(editor, press, 'z', true);
  if (press.alt) return new ScaleGesture(editor, press);
  return new MoveGesture(editor, press, handle ? undefined : { key: hit!.shape.key, world: hit!.world });
}
