import { configOf, type Deck, findStep, indexOfKey, setPoses, type Step } from '../../deck/model/deck';
import { InputError } from '../../deck/input-error';
import { arrangeable, arrangedPoses } from '../../deck/layouts/arrange';
import { landingWarning } from '../../deck/layouts/landing';
import { type SettingName, SETTINGS, type Settings } from '../../deck/layouts/layout';
import { checkSetting, type LayoutName, LAYOUTS } from '../../deck/layouts/layouts';
import { parseSize } from '../../host/files/read-deck';
import { flagOf } from './flag-name';
import type { ArrangeOptions } from './options';

function layoutNamed(text: string): LayoutName {
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]|3d/g, '');
  const names = Object.keys(LAYOUTS) as LayoutName[];
  const name = names.find(
    (each) => plain(each) === plain(text) || (each === 'zoom-in' && plain(text) === 'zoom'),
  );
  if (!name) throw new InputError(`unknown layout "${text}": use ${names.join(', ')}`);
  return name;
}

function readSettings(layout: LayoutName, options: ArrangeOptions): Partial<Settings> {
  const given = (Object.keys(SETTINGS) as SettingName[]).filter((name) => options[name] !== undefined);
  const { settings } = LAYOUTS[layout];
  return Object.fromEntries(
    given.map((name) => {
      if (!settings.includes(name)) {
        throw new InputError(`${layout} has no ${flagOf(name)}: it takes ${settings.map(flagOf).join(', ')}`);
      }
      if (typeof options[name] === 'boolean') return [name, options[name]];
      const text = String(options[name]);
      const value = text.trim() === '' ? NaN : Number(text);
      checkSetting(name, value, text);
      return [name, value];
    }),
  );
}

/** The steps of a list such as `intro,step-4..end`. A range that is open at one end runs to the deck's. */
function listedSteps(deck: Deck, list: string): Step[] {
  const steps = list.split(',').flatMap((entry) => {
    const name = entry.trim();
    const range = /^(.*?)\.\.(.*)$/.exec(name);
    if (!range || deck.steps.some(({ id }) => id === name)) return [findStep(deck, name)];
    const from = range[1] ? indexOfKey(deck, findStep(deck, range[1]).key) : 0;
    const to = range[2] ? indexOfKey(deck, findStep(deck, range[2]).key) : deck.steps.length - 1;
    return from <= to ? deck.steps.slice(from, to + 1) : deck.steps.slice(to, from + 1).reverse();
  });
  return [...new Set(steps)];
}

/** The deck with an automatic layout applied. */
export function arranged(
  deck: Deck,
  layoutName: string,
  options: ArrangeOptions,
  onWarning: (sentence: string) => void,
): Deck {
  const layout = layoutNamed(String(layoutName));
  const settings = readSettings(layout, options);
  const slideSize = options.slide === undefined ? undefined : parseSize('--slide', options.slide);
  const steps = options.steps === undefined ? undefined : listedSteps(deck, String(options.steps));
  const [locked, ...moreLocked] = steps ? [] : deck.steps.filter(({ lock }) => lock);
  if (locked) {
    const which = `"${locked.id}"${moreLocked.length > 0 ? ` and ${moreLocked.length} more` : ''}`;
    const message = `${deck.name}: ${which} cannot be moved. ${locked.lock}`;
    if (arrangeable(deck).length === 0) throw new InputError(message);
    onWarning(message);
  }
  const size = slideSize ?? configOf(deck);
  const poses = arrangedPoses(deck, { layout, settings, steps }, () => size);
  const moved = setPoses(deck, poses);
  const landing = landingWarning(deck, poses, poses, () => size);
  if (landing) {
    const guess = slideSize
      ? ''
      : ` That is if a slide is ${size.width}x${size.height}; --slide gives another size.`;
    onWarning(`${deck.name}: ${landing}${guess}`);
  }
  return moved;
}
