import { css, html, render } from 'lit';
import { readStyles } from '../../checker/rules/style';
import { selectorWithin } from '../../checker/selector';
import { Visitor } from '../../stage/visitor';
import type { Pin, Styles } from '../../deck/checks/checks-file';
import { shortTitle } from '../../deck/source/markup';
import type { Editor } from '../core/editor';
import type { Checks } from './checks';

const GROUPS = {
  Font: ['font-family', 'font-weight', 'font-style'],
  Colour: ['color', 'background-color'],
  Size: ['font-size', 'line-height'],
  Box: ['width', 'height', 'padding', 'margin', 'border-width', 'border-radius'],
};
const SHAPE_GROUPS = { ...GROUPS, Colour: ['fill', 'stroke'] };
const MAX_LISTED = 200;

const STYLES = css`
  .pin,
  .pin > label {
    display: grid;
    gap: 4px 8px;
  }
  .pin {
    gap: 10px;
  }
  .pin > .group {
    grid-template-columns: auto 48px 1fr;
    align-items: start;
    overflow-wrap: anywhere;
  }
`;

interface Candidate {
  readonly selector: string;
  readonly words: string;
  readonly groups: (readonly [name: string, styles: Styles])[];
}

function describe(step: Element, element: Element): Candidate {
  const groups = Object.entries(element.matches('svg *') ? SHAPE_GROUPS : GROUPS);
  return {
    selector: selectorWithin(step, element),
    words: element === step ? 'the slide' : shortTitle(element.textContent).slice(0, 30),
    groups: groups.map(([name, properties]) => [name, readStyles(element, properties)]),
  };
}

/** Asks which styles of an element to pin, and under what name. The element can be changed for another of its slide. */
export async function askForPin(
  { dialogs, stage }: Editor,
  checks: Checks,
  picked: Element,
): Promise<Pin | undefined> {
  const step = picked.closest<HTMLElement>('.step')!;
  const { cases } = await checks.store.read();
  const elements = [step, ...step.querySelectorAll(':not(script, style, br)')].filter(
    (element, index) => element === picked || (index < MAX_LISTED && element.closest('.step') === step),
  );
  // The editor restyles slides, so the values are read as a run will read them.
  const candidates = await checks.whilePresented(async () => {
    const visitor = new Visitor(stage);
    try {
      await visitor.visit(step);
      return elements.map((element) => describe(step, element));
    } finally {
      await visitor.leave();
    }
  });

  let chosen = candidates[elements.indexOf(picked)]!;
  const ticked = new Set(['Font', 'Colour', 'Size']);
  const isTaken = (name: string): boolean => cases.some((other) => other.name === name);
  const body = Object.assign(document.createElement('div'), { className: 'pin' });
  let typedName = '';
  const caseName = (): string => {
    const stem = `${step.id} ${chosen.selector}`.replace(/ :scope( >)?/, '');
    let name = stem;
    for (let count = 2; isTaken(name); count++) name = `${stem} ${count}`;
    return typedName || name;
  };
  const draw = (): void => {
    const onInput = ({ target }: Event): void => {
      const { name, value, checked } = target as HTMLInputElement;
      if (name === 'name') typedName = value.trim();
      else if (name === 'element') chosen = candidates[Number(value)]!;
      else if (checked) ticked.add(value);
      else ticked.delete(value);
      draw();
    };
    body.oninput = onInput;
    render(
      html`<label>Name<input name="name" placeholder=${caseName()} autocomplete="off" /></label>
        <label
          >Element<select name="element">
            ${candidates.map(
              (each, index) =>
                html`<option value=${index} ?selected=${each === chosen}>
                  ${each.selector}${each.words && ` (${each.words})`}
                </option>`,
            )}
          </select></label
        >
        ${chosen.groups.map(
          ([name, styles]) =>
            html`<label class="group"
              ><input type="checkbox" value=${name} ?checked=${ticked.has(name)} /><b>${name}</b>
              <span class="muted">${Object.values(styles).join(' · ')}</span></label
            >`,
        )}`,
      body,
    );
    const [nameField, firstBox] = body.querySelectorAll('input');
    nameField!.setCustomValidity(isTaken(typedName) ? 'Another case has this name.' : '');
    firstBox!.setCustomValidity(ticked.size > 0 ? '' : 'Tick at least one kind of style.');
  };
  draw();

  const buttons = [{ label: 'Pin', answer: true }];
  const { answer } = await dialogs.ask({
    title: `Pin a style in “${step.id}”`,
    body,
    styles: STYLES,
    buttons,
  });
  const entries = chosen.groups.flatMap(([name, styles]) => (ticked.has(name) ? Object.entries(styles) : []));
  const styles = Object.fromEntries(entries.filter(([, value]) => value));
  return answer ? { name: caseName(), step: step.id, selector: chosen.selector, styles } : undefined;
}
