import { html, type TemplateResult } from 'lit';
import type { Axis } from '../../deck/placement/pose';
import { UNIT, times } from '../../deck/placement/space';
import type { CanvasParts } from './parts';
import type { Handle } from '../gestures/choose';
import { movableShapes } from '../gestures/gesture';
import { COARSE_STEP_DEG, turned } from '../gestures/rotate';
import type { ToolFrame } from '../gestures/tool';
import { handleBox, type NewPoses, scaled, toleranceAt, translated } from '../gestures/transforms';
import { type Icon, icon } from '../ui/icons';
import { between, distance, type Point } from '../view/plane';

/** On a small or edge-on slide the handles stand off this far from its centre, so that each can be hit. */
const MIN_HALF_SIZE_PX = 17;
const KNOB_OFFSET_PX = 22;
const CORNER_NAMES = ['top left', 'top right', 'bottom right', 'bottom left'];
const RESIZE_CURSORS = ['ew', 'nwse', 'ns', 'nesw'];
const KEY_DIRECTIONS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/** The knobs beside the edges: what each does, its name, its icon, and the corner that its edge starts at. */
const KNOBS: readonly (readonly [Handle, string, Icon, number])[] = [
  ['rotate-z', 'Rotate', 'rotate', 0],
  ['rotate-y', 'Turn about the y axis', 'turn', 1],
  ['rotate-x', 'Tilt about the x axis', 'tilt', 2],
  ['depth', 'Depth', 'depth', 3],
];

/** The box's own corners, or those of a roomier one turned the same way. */
function spacedCorners(corners: Point[], centre: Point): Point[] {
  const half = (edge: number): Point => {
    const { x, y } = between(corners[edge]!, corners[edge + 1]!);
    return { x: x - centre.x, y: y - centre.y };
  };
  const length = ({ x, y }: Point): number => Math.hypot(x, y);
  const [right, down] = [half(1), half(2)];
  const longest = Math.max(length(right), length(down));
  if (Math.abs(right.x * down.y - right.y * down.x) / longest >= MIN_HALF_SIZE_PX) return corners;
  const angle = length(right) >= length(down) ? Math.atan2(right.y, right.x) : Math.atan2(-down.x, down.y);
  const [width, height] = [length(right), length(down)].map((size) =>
    Math.max(size === longest ? size : 0, MIN_HALF_SIZE_PX),
  ) as [number, number];
  return corners.map((_, index) => {
    const [across, downwards] = [index % 3 ? width : -width, index < 2 ? -height : height];
    return {
      x: centre.x + across * Math.cos(angle) - downwards * Math.sin(angle),
      y: centre.y + across * Math.sin(angle) + downwards * Math.cos(angle),
    };
  });
}

function stepByKey(
  editor: CanvasParts,
  handle: Handle,
  direction: number,
  isCoarse: boolean,
): [string, NewPoses] {
  const shapes = movableShapes(editor);
  const { projection } = editor.viewport;
  const { centre } = handleBox(shapes, projection);
  const tolerance = toleranceAt(projection, centre);
  const steps = direction * (isCoarse ? 10 : 1);
  if (handle.startsWith('scale')) return ['Scale', scaled(shapes, centre, 1 + steps / 100, tolerance)];
  if (handle === 'depth') {
    return [
      'Move in depth',
      translated(shapes, times(UNIT.z, steps / projection.scaleAt(centre)), () => tolerance),
    ];
  }
  return [
    'Rotate',
    turned(shapes, handle.at(-1) as Axis, direction * (isCoarse ? COARSE_STEP_DEG : 1), projection),
  ];
}

/** Gives the same object for as long as a key is held. */
type KeyRun = (event: KeyboardEvent) => object;

/** With the focus on a handle, the arrows do what it does. On `Move` they nudge, as everywhere. */
function onKey(
  editor: CanvasParts,
  handle: Handle,
  event: KeyboardEvent,
  keyRun: KeyRun,
  frame?: ToolFrame,
): void {
  const direction = KEY_DIRECTIONS[event.key];
  if (!direction || handle === 'move') return;
  event.preventDefault();
  void editor.notices.attempt(() => {
    if (frame) return frame.step(handle, direction, event.shiftKey, keyRun(event));
    const [label, poses] = stepByKey(editor, handle, direction, event.shiftKey);
    editor.deckStore.move(label, poses, { run: keyRun(event) });
  });
}

/** The handles around a box on the screen. A tool's `frame` stays in its plane, so it has none for depth and tilt. */
export function renderHandles(
  editor: CanvasParts,
  boxCorners: Point[],
  centre: Point,
  keyRun: KeyRun,
  frame?: ToolFrame,
): TemplateResult[] {
  const corners = spacedCorners(boxCorners, centre);
  const button = (
    handle: Handle,
    label: string,
    { x, y }: Point,
    look: string,
    mark?: Icon,
    cursor = 'grab',
  ): TemplateResult =>
    html`<button
      class="handle ${look}"
      data-handle=${handle}
      aria-label=${label}
      title=${label}
      .style=${`translate:${x}px ${y}px;cursor:${cursor}`}
      @mousedown=${(event: Event) => event.preventDefault()}
      @keydown=${(event: KeyboardEvent) => onKey(editor, handle, event, keyRun, frame)}
    >
      ${mark && icon(mark)}
    </button>`;
  const knobs = KNOBS.map(([handle, label, mark, edge]) => {
    const middle = between(corners[edge]!, corners[(edge + 1) % 4]!);
    const at = between(centre, middle, 1 + KNOB_OFFSET_PX / distance(centre, middle));
    return button(handle, label, at, handle === 'rotate-z' ? 'knob' : 'knob spatial', mark);
  });
  const scalers = [2, 3, 0, 1].map((index) => {
    const { x, y } = corners[index]!;
    const eighth = Math.round((Math.atan2(y - centre.y, x - centre.x) * 4) / Math.PI) + 8;
    return button(
      `scale-${index}`,
      `Scale from the ${CORNER_NAMES[index]}`,
      { x, y },
      'corner',
      undefined,
      `${RESIZE_CURSORS[eighth % 4]}-resize`,
    );
  });
  return [
    button('move', 'Move', centre, 'knob centre', 'move', 'move'),
    knobs[0]!,
    ...scalers,
    ...(frame ? [] : knobs.slice(1)),
  ];
}
