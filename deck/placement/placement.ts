import { impressNumber } from './config';
import type { Attributes } from '../source/attributes';
import { type Axis, type Pose, ROTATION_FIELD, type Size } from './pose';
import { offsetInFrame, type Triple, triple, type Turn, turnInFrame } from './relative-frame';
import type { Release } from './release';

export type Unit = '' | 'w' | 'h';

/** Where a step lands, and what it hands on to the steps that inherit from it. */
export interface Placed {
  readonly pose: Pose;
  /** The angles before the order drops any. */
  readonly angles: Turn;
  readonly offset: Triple;
  /** The unit that each offset was written in, by this step or by the one that it inherits from. */
  readonly units: Readonly<Record<Axis, Unit>>;
  readonly turn: Triple;
  /** `data-rel-position`, its own or inherited. */
  readonly mode: string;
}

/** What a step's offsets start from. */
export type Base = Omit<Placed, 'pose'> & { readonly position: Triple };

const ZERO: Triple = { x: 0, y: 0, z: 0 };
const NO_OFFSETS = { offset: ZERO, units: { x: '', y: '', z: '' }, turn: ZERO } as const;
const START: Base = { ...NO_OFFSETS, position: ZERO, angles: { ...ZERO, order: 'xyz' }, mode: 'absolute' };
const WITH_UNIT = /^([+-]*[\d.]+)([wh])$/;

/** Marks the attributes of a step that was made after `init()` had placed the others, so that none inherits from it. */
export const MADE_LATE = 'made late';

export const unitOf = (value: string | undefined): Unit => (WITH_UNIT.exec(value ?? '')?.[2] ?? '') as Unit;

/** The attribute that gives a step's own angle about an axis, if it has one. */
export function angleAttribute(attributes: Attributes, axis: Axis): string | undefined {
  const names = axis === 'z' ? ['data-rotate-z', 'data-rotate'] : [`data-rotate-${axis}`];
  return names.find((name) => attributes[name]) ?? names.find((name) => attributes[name] !== undefined);
}

/** Places the steps of a deck one after another, by the rules of one release. */
export class Placer {
  private previous: Placed | undefined;
  readonly #byId = new Map<string, Placed>();

  /** `unitSize` is what `1w` and `1h` come to. */
  constructor(
    readonly release: Release,
    readonly unitSize: Size,
  ) {}

  unitLength(unit: Unit): number {
    return { '': 1, w: this.unitSize.width, h: this.unitSize.height }[unit];
  }

  #length(value: string | undefined, fallback: number, takesUnits: boolean): number {
    const unit = takesUnits ? unitOf(value) : '';
    return unit ? parseFloat(value!) * this.unitLength(unit) || 0 : impressNumber(value, fallback);
  }

  /** What the next step would start from if it had these attributes. */
  base(attributes: Attributes): Base {
    const { release, previous } = this;
    if (!release.plugins) return START;
    let base: Base = previous ? { ...previous, position: previous.pose } : START;
    const anchor = release.relTo ? this.#byId.get(attributes['data-rel-to'] ?? '') : undefined;
    if (anchor?.mode === 'relative') {
      base = { ...anchor, position: anchor.pose, angles: { ...anchor.angles, order: base.angles.order } };
    } else if (anchor) {
      base = { ...START, position: anchor.pose };
    }
    return release.relativeFrames && 'data-rel-reset' in attributes ? { ...base, ...NO_OFFSETS } : base;
  }

  /** Whether the next step's offsets would count in the turned axes of its base. */
  isInFrame(attributes: Attributes, base = this.base(attributes)): boolean {
    const mode = attributes['data-rel-position'] || base.mode;
    return this.release.relativeFrames && mode === 'relative' && attributes['data-rel-reset'] !== 'all';
  }

  /** The next step's offsets, before its own coordinates override any. */
  offsets(attributes: Attributes, base = this.base(attributes)): Triple {
    if (!this.release.plugins) return ZERO;
    return triple((axis) => this.#length(attributes[`data-rel-${axis}`], base.offset[axis], true));
  }

  /** Where the next step would land if it had these attributes. */
  peek(attributes: Attributes): Placed {
    const { release } = this;
    const base = this.base(attributes);
    const order = (release.plugins && attributes['data-rotate-order']) || 'xyz';
    const takesTurns = release.relativeFrames && attributes['data-rel-reset'] !== 'all';
    const offset = this.offsets(attributes, base);
    const turn = triple((axis) =>
      takesTurns ? impressNumber(attributes[`data-rel-rotate-${axis}`], base.turn[axis]) : 0,
    );
    const isInFrame = this.isInFrame(attributes, base);
    const shift = isInFrame ? offsetInFrame(offset, base.angles) : offset;
    const turned = isInFrame ? turnInFrame({ ...turn, order }, base.angles) : turn;

    const isFixed = (axis: Axis): boolean => attributes[`data-${axis}`] !== undefined;
    const position = triple((axis) =>
      isFixed(axis)
        ? this.#length(attributes[`data-${axis}`], base.position[axis], release.unitsInCoordinates)
        : base.position[axis] + shift[axis],
    );
    const angles = triple((axis) => {
      const name = angleAttribute(attributes, axis);
      return name ? impressNumber(attributes[name]) : turned[axis] || 0;
    });
    const unit = (axis: Axis): Unit => {
      const own = attributes[`data-rel-${axis}`];
      return isFixed(axis) ? '' : own === undefined ? base.units[axis] : unitOf(own);
    };
    const rotateOrder = [...new Set(order.match(/[xyz]/g) ?? 'xyz')].join('');
    const shown = (axis: Axis): number => (rotateOrder.includes(axis) ? angles[axis] + 0 : 0);
    const scale = (release.scalesByAxis && attributes['data-scale-x']) || attributes['data-scale'];

    return {
      pose: {
        ...position,
        rotateX: shown('x'),
        rotateY: shown('y'),
        rotateZ: shown('z'),
        rotateOrder,
        scale: impressNumber(release.configurable ? scale : scale || undefined, 1),
      },
      angles: { ...angles, order },
      offset: triple((axis) => (isFixed(axis) ? 0 : offset[axis])),
      units: { x: unit('x'), y: unit('y'), z: unit('z') },
      turn: triple((axis) => (angleAttribute(attributes, axis) ? 0 : turn[axis])),
      mode: (release.relativeFrames && attributes['data-rel-position']) || base.mode,
    };
  }

  /** Lets `data-rel-to` name an element that is no step. It stands where its own coordinates say. */
  addAnchor(attributes: Attributes): void {
    this.#byId.set(
      attributes.id!,
      new Placer({ ...this.release, plugins: false }, this.unitSize).peek(attributes),
    );
  }

  /** Settles the next step. With `pose`, it stands there instead and still hands on its own offsets. */
  place(attributes: Attributes, pose?: Pose): Placed {
    let placed = this.peek(attributes);
    if (pose) {
      const angles = { ...triple((axis) => pose[ROTATION_FIELD[axis]]), order: pose.rotateOrder };
      placed = { ...placed, pose, angles };
    }
    if (MADE_LATE in attributes) return placed;
    if (attributes.id && !this.#byId.has(attributes.id)) this.#byId.set(attributes.id, placed);
    return (this.previous = placed);
  }
}
