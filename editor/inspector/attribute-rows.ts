import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { checkAttribute } from '../../deck/fields/assign';
import { type Field, isSupported, ROOT_FIELDS, STEP_FIELDS } from '../../deck/fields/fields';
import { isNumeric, parseAttribute } from '../../deck/fields/values';
import { configOf, type Deck, setAttributes, type Step, type StepKey } from '../../deck/model/deck';
import type { AttributeEdits, Attributes } from '../../deck/source/attributes';
import { setRootAttributes } from '../../deck/structure/root';
import { DEFAULT_DURATION_MS, ownDurationMs } from '../../deck/timing/timeline';
import type { Editor } from '../core/editor';
import type { TextFields } from '../ui/text-fields';
import { type NumberField, numberField } from './number-field';

/** The tags whose attributes some rows show, and the way to change them. */
interface Subject {
  /** Empty for the root. */
  readonly keys: readonly StepKey[];
  readonly attributes: readonly Attributes[];
  readonly whyFixed: string | null;
  /** What holds where the attribute is absent. */
  fallback(field: Field): NumberField['fallback'];
  edit(deck: Deck, edits: AttributeEdits): Deck;
}

/** Why the deck's impress.js would pass over a field, for a tooltip. */
export function whyUnknown(deck: Deck, field: Field): string | null {
  return isSupported(field, deck.release) ? null : `Needs impress.js ${field.needs![1]} or later`;
}

/** Why the attributes of some steps cannot be changed. */
export function whyUntagged(steps: readonly Step[]): string | null {
  return steps.find((step) => !step.tag || step.sharesTag)?.lock ?? null;
}

function row(
  { deckStore, notices }: Editor,
  inputs: TextFields,
  field: Field,
  subject: Subject,
): TemplateResult {
  const { deck } = deckStore;
  const values = subject.attributes.map((each) => each[field.attribute]);
  const whyFixed = whyUnknown(deck, field) ?? subject.whyFixed;
  const edit = { label: `Set ${field.attribute}`, keys: subject.keys, whyFixed };
  const withValue = (present: Deck, value: string | null): Deck => {
    checkAttribute(present, field, value);
    return subject.edit(present, { [field.attribute]: value });
  };
  const number = (): TemplateResult =>
    inputs.text(
      numberField({
        ...edit,
        field,
        values: values.map((value) =>
          value?.trim() && Number.isFinite(Number(value)) ? Number(value) : undefined,
        ),
        fallback: subject.fallback(field) ?? { value: 0, text: 'None' },
        applyTo: (present, value) => withValue(present, value === undefined ? null : String(value)),
      }),
    );
  const text = (): TemplateResult =>
    inputs.text({
      ...edit,
      name: field.name,
      texts: values.map((value) => deck.codec.readable(value ?? '')),
      suggest: field.kind === 'step' ? () => deck.steps.map(({ id }) => id) : undefined,
      applyTo: (present, typed) => withValue(present, parseAttribute(field, typed)),
    });
  const isOn = values.every((value) => value !== undefined);
  const toggle = (): TemplateResult =>
    html`<input
      type="checkbox"
      name=${field.name}
      .checked=${live(isOn)}
      ?disabled=${Boolean(whyFixed)}
      @change=${() => notices.attempt(() => deckStore.commit(edit.label, withValue(deckStore.deck, isOn ? null : '')))}
    />`;
  return html`<label
    >${field.label} ${(isNumeric(field) ? number : field.kind === 'switch' ? toggle : text)()}</label
  >`;
}

/** A row for each labelled field of the table that is no part of the pose. */
export function stepRows(editor: Editor, inputs: TextFields, steps: readonly Step[]): TemplateResult[] {
  const { deck } = editor.deckStore;
  const fallbacks: Record<string, NumberField['fallback']> = {
    duration: {
      value: ownDurationMs(deck.markup.root?.attributes ?? {}) ?? DEFAULT_DURATION_MS,
      text: 'Default',
    },
    transition: { value: configOf(deck).transitionMs },
  };
  const subject: Subject = {
    keys: steps.map(({ key }) => key),
    attributes: steps.map(({ attributes }) => attributes),
    whyFixed: whyUntagged(steps),
    fallback: ({ name }) => fallbacks[name],
    edit: (present, edits) => setAttributes(present, new Map(steps.map(({ key }) => [key, edits]))),
  };
  return STEP_FIELDS.filter(({ label, places }) => label && !places).map((field) =>
    row(editor, inputs, field, subject),
  );
}

export function rootRows(editor: Editor, inputs: TextFields): TemplateResult[] {
  const { deck } = editor.deckStore;
  const { root } = deck.markup;
  const config = configOf({ ...deck, markup: { ...deck.markup, root: null } });
  const usual: Record<string, number> = {
    ...config,
    transition: config.transitionMs,
    duration: DEFAULT_DURATION_MS,
  };
  const subject: Subject = {
    keys: [],
    attributes: [root?.attributes ?? {}],
    whyFixed: root ? null : 'A script made the root, so the file has no tag to save this in.',
    fallback: ({ name }) => (name in usual ? { value: usual[name]! } : undefined),
    edit: setRootAttributes,
  };
  return ROOT_FIELDS.filter(({ label }) => label).map((field) => row(editor, inputs, field, subject));
}
