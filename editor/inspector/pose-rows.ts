import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type Field, STEP_FIELDS } from '../../deck/fields/fields';
import { type Step, stepOf } from '../../deck/model/deck';
import { changePose, type NumberField, type Pose } from '../../deck/placement/pose';
import type { Editor } from '../core/editor';
import { whyUnknown } from './attribute-rows';
import type { Inputs } from './inputs';

const ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'];
export const POSE_FIELDS = STEP_FIELDS.filter(({ places }) => places === 'pose');

/** The fields of the selected slides' poses. */
export function poseRows(
  { deckStore, notices }: Editor,
  inputs: Inputs,
  steps: readonly Step[],
  whyFixed: string | null,
): TemplateResult {
  const setPose = (change: Partial<Pose>, run?: object): void => {
    const poses = steps.map(
      ({ key }) => [key, changePose(stepOf(deckStore.deck, key).pose, change)] as const,
    );
    deckStore.move(`Set ${Object.keys(change).join()}`, new Map(poses), { run });
  };
  const number = (field: Field): TemplateResult =>
    inputs.number({
      field,
      whyFixed,
      values: steps.map(({ key }) => deckStore.poseOf(key)[field.name as NumberField]),
      set: (value, run) => setPose({ [field.name]: value }, run),
    });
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
          @change=${(event: Event) => notices.attempt(() => setPose({ rotateOrder: (event.target as HTMLSelectElement).value }))}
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
