/** Brings what an undo or a redo changed into view. */
import { changedSteps } from '../../deck/compare/changed-ids';
import { type Deck, indexOfKey, type StepKey, stepOf } from '../../deck/model/deck';
import { samePose } from '../../deck/placement/pose';
import { boundsOf, dot } from '../../deck/placement/space';
import { contentSource } from '../../deck/structure/content';
import type { Editor } from '../core/editor';
import { normalOf } from '../view/hit-tester';
import {
  between,
  contains,
  cornersOf,
  intersect,
  overlap,
  type Point,
  type Rectangle,
  rectangleAround,
} from '../view/plane';
import type { EditorCamera, Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import { anglesOfPose } from '../view/viewport';

/** A slide that an edit changed, where it is now or, if it was removed, where it was. */
interface Change {
  readonly shape: Shape;
  /** `place`: it came, went or moved, which shows at any size and on any part of it. */
  readonly kind: 'place' | 'content' | 'other';
}

/** A sliver this narrow at the edge of the view does not count as in view. */
const EDGE_PX = 16;
/** What is on a slide cannot be made out when the slide is smaller than this, or turned further than this cosine. */
const SPECK_PX = 28;
const EDGE_ON = 0.2;
/** A slide that covers the view and is this many times larger is only a backdrop. */
const BACKDROP_TIMES = 6;

const longerSide = ({ left, top, right, bottom }: Rectangle): number => Math.max(right - left, bottom - top);
const middleOf = ({ left, top, right, bottom }: Rectangle): Point =>
  between({ x: left, y: top }, { x: right, y: bottom });
const inset = ({ left, top, right, bottom }: Rectangle): Rectangle => ({
  left: left + EDGE_PX,
  top: top + EDGE_PX,
  right: right - EDGE_PX,
  bottom: bottom - EDGE_PX,
});

function isLegible(projection: Projection, shape: Shape): boolean {
  return (
    dot(normalOf(shape), projection.towardsEye(shape.centre)) > EDGE_ON &&
    longerSide(rectangleAround(projection.outline(shape.corners))) >= SPECK_PX
  );
}

/** Whether the middle of something is in the view, or the middle of the view is on it. */
const isCentral = (outline: readonly Point[], area: Rectangle): boolean =>
  contains(cornersOf(area), middleOf(rectangleAround(outline))) || contains(outline, middleOf(area));

function isInView(projection: Projection, area: Rectangle, { shape, kind }: Change): boolean {
  const outline = projection.outline(shape.corners);
  const view = cornersOf(area);
  if (outline.length === 0 || !overlap(rectangleAround(outline), area) || !intersect(outline, view))
    return false;
  if (view.every((corner) => contains(outline, corner)))
    return longerSide(rectangleAround(outline)) < BACKDROP_TIMES * longerSide(area);
  return kind !== 'content' || (isCentral(outline, area) && isLegible(projection, shape));
}

/** The slides that an edit was about. Others may have changed too, by making room or by going along. */
function mainChanges(editor: Editor, before: Deck, oldShapes: readonly Shape[]): Change[] {
  const { deckStore, scene, selection } = editor;
  const { deck } = deckStore;
  const keys = changedSteps(before, deck).map(({ key }) => key);
  const added = keys.filter((key) => indexOfKey(before, key) < 0);
  const removed = keys.filter((key) => indexOfKey(deck, key) < 0);
  if (added.length > 0) return added.map((key) => ({ shape: scene.shape(key), kind: 'place' }));
  if (removed.length > 0)
    return removed.map((key) => ({ shape: oldShapes[indexOfKey(before, key)]!, kind: 'place' }));
  const kindOf = (key: StepKey): Change['kind'] => {
    const [old, step] = [stepOf(before, key), stepOf(deck, key)];
    if (!samePose(old.pose, step.pose)) return 'place';
    return contentSource(before, old) === contentSource(deck, step) ? 'other' : 'content';
  };
  const selected = keys.filter((key) => selection.has(key));
  return (selected.length > 0 ? selected : keys).map((key) => ({
    shape: scene.shape(key),
    kind: kindOf(key),
  }));
}

/** Pans to the changes, and zooms or turns only where they could not be made out otherwise. */
function cameraFor({ viewport }: Editor, changes: readonly Change[]): EditorCamera {
  const { destination } = viewport;
  const corners = changes.flatMap(({ shape }) => shape.corners);
  const fitted = viewport.fitting(corners, destination);
  const middle = middleOf(viewport.areaBetweenPanels());
  const camera =
    fitted.zoom > destination.zoom
      ? viewport.project(fitted).pinning(boundsOf(corners).centre, middle, destination.zoom)
      : fitted;
  const [{ shape, kind }] = changes as [Change];
  const needsFacing =
    changes.length === 1 && kind === 'content' && !isLegible(viewport.project(camera), shape);
  return needsFacing ? viewport.fitting(corners, anglesOfPose(shape.pose)) : camera;
}

/** Runs `edit`, and moves the camera if nothing that it changed is in view. */
export function showingChange(editor: Editor, edit: () => void): void {
  const { deckStore, elementSelection, mode, scene, viewport } = editor;
  if (!mode.showsEditorView) return edit();
  const [before, oldShapes] = [deckStore.deck, scene.all()];
  edit();
  const changes = mainChanges(editor, before, oldShapes);
  if (changes.length === 0) return;
  const area = inset(viewport.freeArea());
  // The camera may still be on its way from the last undo, so what counts is where it will stop.
  const projection = viewport.project(viewport.destination);
  const isStill = viewport.destination === viewport.camera;
  const holder = isStill ? changes.find(({ shape }) => shape.key === elementSelection.key) : undefined;
  const isShown = holder
    ? isLegible(projection, holder.shape) &&
      elementSelection.elements.some((element) => isCentral(cornersOf(element.getBoundingClientRect()), area))
    : changes.some((change) => isInView(projection, area, change));
  if (!isShown) viewport.flyTo(cameraFor(editor, changes));
}
