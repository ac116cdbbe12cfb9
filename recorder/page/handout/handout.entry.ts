/** Brings each slide to rest for a page or a picture, and says what is on it. It runs after `record.entry.ts`. */
import { shortTitle } from '../../../deck/source/markup';
import type { Timeline } from '../../../deck/timing/timeline';
import { CueScreen } from '../../../player/cue-screen';
import { currentStage } from '../../../stage/connect';
import type { HandoutCalls, Word } from '../../handout/protocol';
import { fitOf, isEmpty } from './fit';
import { adoptPageRules, showLayer } from './layers';
import { linksOf } from './links';
import { notesOf } from './notes';
import { shownParts } from './shown-parts';
import { showVideoStills } from './video-stills';
import { wordsOf } from './words';

const clock = window.ImpresarioClock;
const stage = currentStage();
const screen = new CueScreen(stage);
let timeline: Timeline;
let shownStepIndex: number | undefined;

function titleOf(step: HTMLElement, words: Word[]): string {
  const headings = [...step.querySelectorAll<HTMLElement>('h1, h2, h3, h4, h5, h6')].filter(
    (heading) => heading.closest('.step, .notes') === step && heading.checkVisibility(),
  );
  const text = words.map(({ text, endsInSpace }) => (endsInSpace ? `${text} ` : text)).join('');
  const names = [step.title, ...headings.map(({ innerText }) => innerText), text, step.id];
  return shortTitle(names.find((name) => name.trim()) ?? '');
}

function deckLanguage(): string | undefined {
  const names = [
    stage.root.closest('[lang]')?.getAttribute('lang'),
    document.documentElement.getAttribute('xml:lang'),
    document.querySelector('meta[http-equiv="content-language" i]')?.getAttribute('content'),
    stage.steps()[0]?.lang,
  ];
  return names
    .map((name) => /^\s*([a-z]{2,3}(?:[-_][a-z\d]+)*)/i.exec(name ?? '')?.[1])
    .find(Boolean)
    ?.replaceAll('_', '-');
}

const calls: HandoutCalls = {
  async prepare(given) {
    timeline = given;
    return deckLanguage();
  },

  async enter(cueIndex) {
    const { stepIndex } = timeline.cues[cueIndex]!;
    stage.root.style.removeProperty('scale');
    await clock.run(() => screen.show(timeline, cueIndex, stepIndex !== shownStepIndex));
    shownStepIndex = stepIndex;
    await clock.finishAnimations(false);
  },

  async rest() {
    await clock.finishAnimations(false);
    const fit = fitOf(stage.active());
    if (fit.factor < 1) {
      await clock.run(() => stage.root.style.setProperty('scale', String(fit.factor)));
      await clock.finishAnimations(false);
    }
    await clock.present();
    await showVideoStills(clock);
    await clock.present();
    return fit;
  },

  async describe(withNotes) {
    const step = stage.active();
    const parts = shownParts(step);
    const words = wordsOf(parts);
    // A menu or a footer that stays in the window has links too.
    const around = shownParts(document.body);
    return {
      title: titleOf(step, words),
      words,
      links: linksOf([...parts, ...around], stage.steps()),
      isEmpty: isEmpty(step),
      notes: withNotes ? notesOf(step) : undefined,
    };
  },

  show: async (layer) => showLayer(layer, stage.active()),
};

adoptPageRules();
Object.assign(window, { ImpresarioHandout: calls });
