import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { supports } from '../../deck/fields/support';
import { takeOutId } from '../../deck/fields/take-out';
import { InputError } from '../../deck/input-error';
import type { Deck, Step } from '../../deck/model/deck';
import { ownClasses, setClasses } from '../../deck/structure/classes';
import { renameStep } from '../../deck/structure/rename';
import type { Editor } from '../core/editor';
import type { TextFields } from '../ui/text-fields';
import { styledIds } from '../slides/outside-styles';
import { rename } from '../slides/slide-edits';
import { whyUntagged } from './attribute-rows';

/** The classes that impress.js's plugins read. */
const SWITCHES = [
  { name: 'skip', label: 'Skip', help: 'Going on passes over this slide' },
  { name: 'stop', label: 'Stop', help: 'Going on ends at this slide' },
];
const MAX_CHIPS = 12;
const chipsByMarkup = new WeakMap<Deck['markup'], string[]>();

/** The classes that the deck's own slides use most. */
function usedClasses(deck: Deck): string[] {
  if (!chipsByMarkup.has(deck.markup)) {
    const counts = new Map<string, number>();
    for (const name of deck.steps.flatMap((step) => ownClasses(deck, step)))
      counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const name of ['markdown', ...SWITCHES.map((each) => each.name)]) counts.delete(name);
    const names = [...counts.keys()].sort((one, other) => counts.get(other)! - counts.get(one)!);
    chipsByMarkup.set(deck.markup, names.slice(0, MAX_CHIPS));
  }
  return chipsByMarkup.get(deck.markup)!;
}

/** The id and the classes of the selected slides. */
export function nameRows(editor: Editor, inputs: TextFields, steps: readonly Step[]): TemplateResult {
  const { deckStore, notices } = editor;
  const { deck } = deckStore;
  const whyFixed = whyUntagged(steps);
  const classes = steps.map((step) => ownClasses(deck, step));
  const keys = steps.map(({ key }) => key);
  const change = (edit: (names: string[]) => string[]): void =>
    deckStore.commit('Set classes', setClasses(deckStore.deck, keys, edit));
  const dropId = (): void => {
    if (styledIds(editor, steps).length > 0)
      throw new InputError(`A style names "${steps[0]!.id}", so this slide needs an id.`);
    deckStore.commit('Rename', takeOutId(deckStore.deck, keys[0]!));
  };
  const isOn = (name: string): boolean => classes.every((names) => names.includes(name));
  const isMixed = (name: string): boolean => !isOn(name) && classes.some((names) => names.includes(name));
  const toggle = (name: string) => () =>
    notices.attempt(() =>
      change((names) => (isOn(name) ? names.filter((each) => each !== name) : [...names, name])),
    );
  const hasPlugins = supports(deck, 'data-goto');
  const chips = usedClasses(deck).map(
    (name) =>
      html`<button
        class="chip clip"
        aria-pressed=${isMixed(name) ? 'mixed' : isOn(name)}
        ?disabled=${Boolean(whyFixed)}
        @click=${toggle(name)}
      >
        .${name}
      </button>`,
  );
  return html`<div class="section">
    <div class="pairs wide">
      <label
        >Id
        ${inputs.text({
          name: 'id',
          label: 'Rename',
          keys,
          texts: steps.map(({ id }) => id),
          whyFixed: steps.length > 1 ? 'Select one slide to give it an id' : whyFixed,
          applyTo: (present, id) => (id ? renameStep(present, keys[0]!, id) : takeOutId(present, keys[0]!)),
          commit: (id) => (id ? rename(editor, keys[0]!, id) : dropId()),
        })}</label
      >
      <label
        >Classes
        ${inputs.text({
          name: 'class',
          label: 'Set classes',
          keys,
          texts: classes.map((names) => names.join(' ')),
          whyFixed,
          applyTo: (present, text) => setClasses(present, keys, () => text.match(/[^\s.,][^\s,]*/g) ?? []),
        })}</label
      >
    </div>
    ${chips.length > 0 ? html`<div class="chips" role="group" aria-label="Used in this deck">${chips}</div>` : nothing}
    <div class="row">
      ${SWITCHES.map(
        ({ name, label, help }) =>
          html`<label class="row" title=${hasPlugins ? help : 'Needs impress.js 1.0 or later'}>
            <input
              type="checkbox"
              name=${name}
              .checked=${live(isOn(name))}
              .indeterminate=${live(isMixed(name))}
              ?disabled=${Boolean(whyFixed) || !hasPlugins}
              @change=${toggle(name)}
            />${label}</label
          >`,
      )}
    </div>
  </div>`;
}
