import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type Field, STEP_FIELDS } from '../../deck/fields/fields';
import { takeOutPoseField } from '../../deck/fields/take-out';
import { type Deck, type Poses, type Step, stepOf } from '../../deck/model/deck';
import { changePose, type NumberField, type Pose } from '../../deck/placement/pose';
import type { Editor } from '../core/editor';
import type { TextFields } from '../ui/text-fields';
import { whyUnknown } from './attribute-rows';
import { numberField } from './number-field';

const ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'];
export const POSE_FIELDS = STEP_FIELDS.filter(({ places }) => places === 'pose');

/** The fields of the selected slides' poses. */
export function poseRows(
  { deckStore, notices }: Editor,
  inputs: TextFields,
  steps: readonly Step[],
  whyFixed: string | null,
): TemplateResult {
  const keys = steps.map(({ key }) => key);
  const posesWith = (deck: Deck, change: Partial<Pose>): Poses =>
    new Map(keys.map((key) => [key, changePose(stepOf(deck, key).pose, change)]));
  const setOrder = ({ target }: Event): void =>
    deckStore.move(
      'Set rotateOrder',
      posesWith(deckStore.deck, { rotateOrder: (target as HTMLSelectElement).value }),
    );
  const number = (field: Field): TemplateResult => {
    const name = field.name as NumberField;
    return inputs.text(
      numberField({
        field,
        label: `Set ${name}`,
        keys,
        whyFixed,
        values: keys.map((key) => deckStore.poseOf(key)[name]),
        applyTo: (deck, value) =>
          value === undefined
            ? takeOutPoseField(deck, keys, name)
            : deckStore.withPoses(deck, posesWith(deck, { [name]: value })),
      }),
    );
  };
  const triple = (title: string): TemplateResult =>
    html`<h3>${title}</h3>
      <div class="fields">
        ${POSE_FIELDS.filter(({ label }) => new RegExp(`^${title} [XYZ]$`).test(label!)).map(
          (field) =>
            html`<label
              ><span class="unseen">${title} </span
              ><span class="letter">${field.label!.at(-1)}</span>${number(field)}</label
            >`,
        )}
      </div>`;
  const [scale, rotateOrder] = ['scale', 'rotateOrder'].map((name) =>
    POSE_FIELDS.find((field) => field.name === name)!,
  ) as [Field, Field];
  const orders = new Set(steps.map(({ pose }) => pose.rotateOrder));
  const order = orders.size === 1 ? steps[0]!.pose.rotateOrder : undefined;
  const whyNoOrder = whyUnknown(deckStore.deck, rotateOrder);
  return html`<div class="section">
    ${triple('Position')} ${triple('Rotation')}
    <div class="pairs">
      <label>${scale.label} ${number(scale)}</label>
      <label title=${whyNoOrder ?? nothing}>
        ${rotateOrder.label}
        <select
          name="rotateOrder"
          ?disabled=${Boolean(whyFixed ?? whyNoOrder)}
          @change=${(event: Event) => notices.attempt(() => setOrder(event))}
        >
          ${[...new Set([...ORDERS, order])].map(
            (each) =>
              html`<option .selected=${live(each === order)} ?disabled=${!each}>${each ?? 'Mixed'}</option>`,
          )}
        </select>
      </label>
    </div>
  </div>`;
}
