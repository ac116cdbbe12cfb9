import { mat3, vec3 } from 'gl-matrix';
import { impressNumber } from './config';
import type { Attributes } from '../source/attributes';
import { roundWithin, tidy } from '../numbers';
import { angleAttribute, type Placed, type Placer, type Unit, unitOf } from './placement';
import { AXES, type Axis, type Pose, ROTATION_FIELD } from './pose';
import { offsetInFrame, type Triple, triple } from './relative-frame';

/** How the author placed a step. It outlives edits that cut the step off from what it inherited. */
export interface Notation extends Pick<Placed, 'units' | 'turn'> {
  readonly isRelative: boolean;
}

/** Differences below this are floating-point error. */
const EXACT = 1e-6;
/** In a turned frame impress.js itself rounds to two decimals. */
const FRAME_TOLERANCE_PX = 0.011;
const FRAME_TOLERANCE_DEG = 0.006;
const UNIT_DECIMALS = 4;

export function notationOf(attributes: Attributes, placed: Placed): Notation {
  const isRelative =
    AXES.some((axis) => placed.offset[axis] !== 0 || `data-rel-${axis}` in attributes) ||
    'data-rel-to' in attributes;
  return { isRelative, units: placed.units, turn: placed.turn };
}

/** Finds the fewest attribute values that put the placer's next step at a pose, in its author's notation. */
class Rewrite {
  readonly edits: Record<string, string> = {};

  constructor(
    private readonly placer: Placer,
    private attributes: Attributes,
    private readonly notation: Notation,
    private readonly wanted: Pose,
  ) {}

  #set(values: Record<string, string>): void {
    Object.assign(this.edits, values);
    this.attributes = { ...this.attributes, ...values };
  }

  #pose(trial: Record<string, string> = {}): Pose {
    return this.placer.peek({ ...this.attributes, ...trial }).pose;
  }

  #wrongAngles(trial?: Record<string, string>): Axis[] {
    const pose = this.#pose(trial);
    const tolerance = (axis: Axis): number =>
      this.placer.isInFrame(this.attributes) && !angleAttribute(this.attributes, axis)
        ? FRAME_TOLERANCE_DEG
        : EXACT;
    return AXES.filter((axis) => {
      const field = ROTATION_FIELD[axis];
      return Math.abs(pose[field] - this.wanted[field]) > tolerance(axis);
    });
  }

  #wrongCoordinates(trial?: Record<string, string>): Axis[] {
    const pose = this.#pose(trial);
    const tolerance = (axis: Axis): number =>
      this.placer.isInFrame(this.attributes) && !this.#isFixed(axis) ? FRAME_TOLERANCE_PX : EXACT;
    return AXES.filter((axis) => Math.abs(pose[axis] - this.wanted[axis]) > tolerance(axis));
  }

  #isFixed(axis: Axis): boolean {
    return `data-${axis}` in this.attributes;
  }

  #spell(pixels: number, unit: Unit, tolerance = EXACT / 10): string {
    const unitLength = this.placer.unitLength(unit);
    const inUnits = tidy(pixels / unitLength, UNIT_DECIMALS);
    const keepsUnit = unit && inUnits !== 0 && Math.abs(inUnits * unitLength - pixels) <= tolerance;
    return keepsUnit ? inUnits + unit : String(roundWithin(pixels, tolerance));
  }

  writeOrderAndScale(): void {
    const { rotateOrder, scale } = this.#pose();
    if (rotateOrder !== this.wanted.rotateOrder) this.#set({ 'data-rotate-order': this.wanted.rotateOrder });
    if (Math.abs(scale - this.wanted.scale) <= Math.abs(scale) * EXACT) return;
    const spell = (value: number): string => String(roundWithin(value, Math.abs(value) * EXACT * 0.1));
    const byAxis = ['data-scale-x', 'data-scale-y'].filter(
      (name) => this.placer.release.scalesByAxis && this.attributes[name],
    );
    const names = byAxis.length === 2 ? byAxis : [...byAxis, 'data-scale'];
    for (const name of names) {
      const old = impressNumber(this.attributes[name] || undefined, 1);
      this.#set({ [name]: spell(byAxis.length ? (old * this.wanted.scale) / scale : this.wanted.scale) });
    }
  }

  writeAngles(usualZName: string): void {
    if (this.#wrongAngles().length === 0) return;
    const { attributes, notation, placer, wanted } = this;
    const free = AXES.filter((axis) => !angleAttribute(attributes, axis));
    const turns = AXES.some((axis) => notation.turn[axis] || `data-rel-rotate-${axis}` in attributes);
    if (placer.release.relativeFrames && turns) {
      const present = placer.peek(attributes).turn;
      const from = placer.isInFrame(attributes) ? placer.base(attributes).angles : triple(() => 0);
      const difference = triple((axis) => wanted[ROTATION_FIELD[axis]] - from[axis]);
      const trial = [notation.turn, difference]
        .map((turn) =>
          Object.fromEntries(
            free
              .filter((axis) => Math.abs(turn[axis] - present[axis]) > EXACT)
              .map((axis) => [`data-rel-rotate-${axis}`, this.#spell(turn[axis], '')]),
          ),
        )
        .find((values) => this.#wrongAngles(values).every((axis) => !free.includes(axis)));
      if (trial) this.#set(trial);
    }
    for (const axis of this.#wrongAngles()) {
      const name = angleAttribute(attributes, axis) ?? (axis === 'z' ? usualZName : `data-rotate-${axis}`);
      this.#set({ [name]: this.#spell(wanted[ROTATION_FIELD[axis]], '') });
    }
  }

  /** The offsets that lead from the base to the wanted position, on the axes that the step leaves free. */
  #neededOffsets(): Triple {
    const base = this.placer.base(this.attributes);
    const shift = triple((axis) => this.wanted[axis] - base.position[axis]);
    if (!this.placer.isInFrame(this.attributes)) return shift;
    const present = offsetInFrame(this.placer.offsets(this.attributes), base.angles);
    // Long vectors make the rounding of the turned axes vanish.
    const long = 1e9;
    const columns = AXES.flatMap((column) => {
      const turned = offsetInFrame(
        triple((axis) => (axis === column ? long : 0)),
        base.angles,
      );
      return AXES.map((axis) => turned[axis] / long);
    });
    const inverse = mat3.invert([], columns) ?? mat3.identity([]);
    const target = AXES.map((axis) => (this.#isFixed(axis) ? present : shift)[axis]);
    const local = vec3.transformMat3([], target, inverse);
    return triple((axis) => local[AXES.indexOf(axis)]!);
  }

  writePosition(): void {
    if (this.#wrongCoordinates().length === 0) return;
    const { attributes, notation, placer, wanted } = this;
    const isAnyFreeWrong = this.#wrongCoordinates().some((axis) => !this.#isFixed(axis));
    const inherits = AXES.some((axis) => !this.#isFixed(axis) && placer.offsets(attributes)[axis] !== 0);
    if (placer.release.plugins && isAnyFreeWrong && (notation.isRelative || inherits)) {
      const isInFrame = placer.isInFrame(attributes);
      const present = placer.offsets(attributes);
      const needed = this.#neededOffsets();
      const trial = (isInFrame ? [FRAME_TOLERANCE_PX, 0.001] : [EXACT / 10])
        .map((tolerance) =>
          Object.fromEntries(
            AXES.filter((axis) => isInFrame || !this.#isFixed(axis))
              .filter((axis) => Math.abs(needed[axis] - present[axis]) > tolerance)
              .map((axis) => {
                const unit = unitOf(attributes[`data-rel-${axis}`]) || notation.units[axis];
                return [`data-rel-${axis}`, this.#spell(needed[axis], unit, tolerance)];
              }),
          ),
        )
        .find((values) => this.#wrongCoordinates(values).every((axis) => this.#isFixed(axis)));
      if (trial) this.#set(trial);
    }
    for (const axis of this.#wrongCoordinates()) {
      const unit = placer.release.unitsInCoordinates ? unitOf(attributes[`data-${axis}`]) : '';
      this.#set({ [`data-${axis}`]: this.#spell(wanted[axis], unit) });
    }
  }
}

/**
 * The attribute values that put the placer's next step at `wanted`: none if it lands there already. A relative
 * step gets offsets, in its units where they come out even. `usualZName` is the deck's name for a new turn.
 */
export function notate(
  placer: Placer,
  attributes: Attributes,
  notation: Notation,
  wanted: Pose,
  usualZName: string,
): Record<string, string> {
  const rewrite = new Rewrite(placer, attributes, notation, wanted);
  rewrite.writeOrderAndScale();
  rewrite.writeAngles(usualZName);
  rewrite.writePosition();
  return rewrite.edits;
}
