/** The one table of what a step and the root can say. The inspector, `set`, cue sheets, drafts and checks read it. */
import { MAX_VALUE } from '../placement/pose';
import type { Release } from '../placement/release';
import { MAX_DURATION_MS } from '../time-text';

/** How a value is read, and its unit: pixels, degrees, a factor, milliseconds or seconds. */
export type FieldKind =
  'length' | 'angle' | 'factor' | 'ms' | 'seconds' | 'choice' | 'switch' | 'step' | 'text';

export interface Field {
  /** Its key in `set`, and the name of its input. For a field of a pose, that field. */
  readonly name: string;
  readonly attribute: string;
  /** Other names that it goes by. */
  readonly spellings?: readonly string[];
  readonly kind: FieldKind;
  /** What the inspector calls it. One without a label is not shown there. */
  readonly label?: string;
  readonly range?: readonly [least: number, most: number];
  /** What a `choice` may be, and the same in words. */
  readonly choices?: readonly [pattern: RegExp, words: string];
  /** `pose`: a field of a `Pose`. `notation`: another way to write one, which only saving may touch. */
  readonly places?: 'pose' | 'notation';
  /** Whether a length may be in `w` and `h`: always, or where the release has that feature. */
  readonly takesUnits?: true | keyof Release;
  /** The feature that a copy of impress.js needs for it, and the releases that have that. */
  readonly needs?: readonly [feature: keyof Release, releases: string];
}

const PLUGINS = ['plugins', '1.0'] as const;
const FRAMES = ['relativeFrames', '2.0'] as const;
const CONFIGURABLE = ['configurable', '0.4'] as const;
const ANY = [-MAX_VALUE, MAX_VALUE] as const;
const AXES = ['X', 'Y', 'Z'];

const DURATION: Field = {
  name: 'duration',
  attribute: 'data-duration',
  kind: 'ms',
  range: [0, MAX_DURATION_MS],
};
const TRANSITION: Field = {
  name: 'transition',
  attribute: 'data-transition-duration',
  kind: 'ms',
  range: [0, 600_000],
};
const AUTOPLAY: Field = {
  name: 'autoplay',
  attribute: 'data-autoplay',
  kind: 'seconds',
  range: [0, MAX_DURATION_MS / 1000],
  needs: PLUGINS,
};
const NARRATION: Field = { name: 'narration', attribute: 'data-narration', kind: 'text' };

/** A field for each axis, named like `relX` and written like `data-rel-x`. */
function byAxis(name: string, field: Omit<Field, 'name' | 'attribute'>): Field[] {
  const stem = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return AXES.map((axis) => ({
    ...field,
    name: name ? name + axis : axis.toLowerCase(),
    attribute: `data-${stem && `${stem}-`}${axis.toLowerCase()}`,
    label: field.label && `${field.label} ${axis}`,
  }));
}

/** In the inspector's order. */
export const STEP_FIELDS: readonly Field[] = [
  ...byAxis('', {
    kind: 'length',
    label: 'Position',
    range: ANY,
    places: 'pose',
    takesUnits: 'unitsInCoordinates',
  }),
  ...byAxis('rotate', { kind: 'angle', label: 'Rotation', range: ANY, places: 'pose' }).map((field) =>
    field.name === 'rotateZ' ? { ...field, spellings: ['rotate'] } : field,
  ),
  {
    name: 'scale',
    attribute: 'data-scale',
    kind: 'factor',
    label: 'Scale',
    range: [0.001, MAX_VALUE],
    places: 'pose',
  },
  {
    name: 'rotateOrder',
    attribute: 'data-rotate-order',
    kind: 'choice',
    label: 'Rotation order',
    choices: [/^(?!.*(.).*\1)[xyz]*$/, 'each of x, y and z once'],
    places: 'pose',
    needs: PLUGINS,
  },

  { ...DURATION, label: 'Duration (s)' },
  { ...TRANSITION, label: 'Transition (ms)', needs: PLUGINS },
  { name: 'goto', attribute: 'data-goto', kind: 'step', label: 'Go to', needs: PLUGINS },
  { name: 'gotoNext', attribute: 'data-goto-next', kind: 'step', label: 'Next goes to', needs: PLUGINS },
  { name: 'gotoPrev', attribute: 'data-goto-prev', kind: 'step', label: 'Back goes to', needs: PLUGINS },
  { name: 'gotoKeyList', attribute: 'data-goto-key-list', kind: 'text', needs: PLUGINS },
  { name: 'gotoNextList', attribute: 'data-goto-next-list', kind: 'text', needs: PLUGINS },
  { name: 'wait', attribute: 'data-wait', kind: 'switch' },
  AUTOPLAY,
  NARRATION,

  { name: 'rotate', attribute: 'data-rotate', kind: 'angle', places: 'notation' },
  ...byAxis('scale', { kind: 'factor', places: 'notation', needs: ['scalesByAxis', '0.1 alone'] }),
  ...byAxis('rel', { kind: 'length', places: 'notation', takesUnits: true, needs: PLUGINS }),
  ...byAxis('relRotate', { kind: 'angle', places: 'notation', needs: FRAMES }),
  { name: 'relTo', attribute: 'data-rel-to', kind: 'step', places: 'notation', needs: ['relTo', '1.1'] },
  {
    name: 'relPosition',
    attribute: 'data-rel-position',
    kind: 'choice',
    choices: [/^(relative|absolute|)$/, '"relative" or "absolute"'],
    places: 'notation',
    needs: FRAMES,
  },
  { name: 'relReset', attribute: 'data-rel-reset', kind: 'text', places: 'notation', needs: FRAMES },
];

/** Those that are named as in `DeckConfig` have its value as their default. */
export const ROOT_FIELDS: readonly Field[] = [
  {
    name: 'width',
    attribute: 'data-width',
    kind: 'length',
    label: 'Width',
    range: [1, 100_000],
    needs: CONFIGURABLE,
  },
  {
    name: 'height',
    attribute: 'data-height',
    kind: 'length',
    label: 'Height',
    range: [1, 100_000],
    needs: CONFIGURABLE,
  },
  {
    name: 'minScale',
    attribute: 'data-min-scale',
    kind: 'factor',
    label: 'Min scale',
    range: [0, 1000],
    needs: CONFIGURABLE,
  },
  {
    name: 'maxScale',
    attribute: 'data-max-scale',
    kind: 'factor',
    label: 'Max scale',
    range: [0, 1000],
    needs: CONFIGURABLE,
  },
  {
    name: 'perspective',
    attribute: 'data-perspective',
    kind: 'length',
    label: 'Perspective',
    range: [0, MAX_VALUE],
    needs: CONFIGURABLE,
  },
  { ...DURATION, label: 'Default duration (s)' },
  { ...TRANSITION, label: 'Default transition (ms)', needs: CONFIGURABLE },
  { ...AUTOPLAY, label: 'Autoplay (s)' },
  NARRATION,
];

/** What `set` and cue sheets can change. */
export const SETTABLE_FIELDS = STEP_FIELDS.filter(({ places }) => places !== 'notation');

const PLACING_ATTRIBUTES = new Set(
  STEP_FIELDS.flatMap(({ places, attribute }) => (places ? [attribute] : [])),
);

/** Whether a step's id and pose stand for this attribute, so that it is never edited by itself. */
export function isPlacing(attribute: string): boolean {
  return attribute === 'id' || PLACING_ATTRIBUTES.has(attribute);
}

export function isSupported({ needs }: Field, release: Release): boolean {
  return !needs || Boolean(release[needs[0]]);
}

const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The settable field that goes by a name, in any letter case and spacing, and whether that is its attribute's name. */
export function fieldNamed(text: string): { field: Field; isAttribute: boolean } | undefined {
  const [, prefix, name] = /^(data)?(.*)$/.exec(plainName(text))!;
  const field = SETTABLE_FIELDS.find((each) =>
    [each.name, each.attribute.slice('data-'.length), ...(each.spellings ?? [])]
      .map(plainName)
      .includes(name!),
  );
  return field && { field, isAttribute: Boolean(prefix) };
}
