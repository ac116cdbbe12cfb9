import { html, type TemplateResult } from 'lit';
import { InputError } from '../../deck/input-error';
import type { TimedSlide } from '../../deck/timing/timeline';
import type { Editor } from '../core/editor';
import { accompany, startRehearsal } from '../timing/run-through';
import type { TimingState } from '../timing/timing-state';
import { icon } from '../ui/icons';
import { Microphone, MICROPHONE_ICON } from './microphone';
import { TakeRecorder } from './take-recorder';
import type { TakeStore } from './take-store';

/** Levels on the meter. Above the one a voice distorts, and below the other the microphone gives nothing at all. */
const TOO_LOUD = 0.98;
const DEAD = 0.05;
const DEAD_FOR_MS = 4000;

/** The level meter, which also says when the microphone has given nothing so far. */
function meterOf(microphone: Microphone): () => TemplateResult {
  const sinceMs = performance.now();
  let hasHeard = false;
  return () => {
    const level = microphone.level();
    const percent = Math.round(level * 100);
    hasHeard ||= level > DEAD;
    const isDead = !hasHeard && performance.now() - sinceMs > DEAD_FOR_MS;
    return html`<span class="on-air bad">${icon(MICROPHONE_ICON)}</span>
      <div
        class="level ${level > TOO_LOUD ? 'bad' : 'good'}"
        role="meter"
        title=${microphone.track.label}
        aria-label="Microphone level"
        aria-valuenow=${percent}
      >
        <i .style=${`width:${percent}%`}></i>
      </div>
      <span class="warn" role="status">${isDead ? 'No sound. Is it muted?' : ''}</span>`;
  };
}

/**
 * Rehearses these slides with the microphone on, leaves the takes in `store`, and gives their `run`. With `isToTheEnd`
 * the author may also go back before the first of them.
 */
export async function recordVoice(
  editor: Editor,
  state: TimingState,
  store: TakeStore,
  slides: readonly TimedSlide[],
  isToTheEnd: boolean,
): Promise<string> {
  const steps = slides.map((slide) => state.stepOf(slide));
  if (!steps.some((step) => step.tag && !step.sharesTag))
    throw new InputError(`"${steps[0]!.id}" cannot have a clip. ${steps[0]!.lock}`);
  const { cues } = state.timeline;
  const firstCueIndex = cues.indexOf(slides[0]!.cues[0]!);
  const lastCueIndex = isToTheEnd ? undefined : cues.indexOf(slides.at(-1)!.cues.at(-1)!);
  const asked = editor.notices.show('Waiting for the microphone…', { stays: true });
  const microphone = await Microphone.open().finally(asked);
  const rehearsal = startRehearsal(editor, state, { firstCueIndex, lastCueIndex, keepsSlidesWhole: true });
  const recorder = new TakeRecorder(editor, state, store, microphone, rehearsal);
  const ended = accompany(editor, state, rehearsal, {
    label: 'Recording your voice',
    gauge: meterOf(microphone),
  });
  try {
    recorder.start();
    await ended;
  } finally {
    rehearsal.finish();
    await recorder.stop();
    microphone.close();
  }
  if (recorder.fault) editor.notices.show(recorder.fault, { kind: 'warning', stays: true });
  return recorder.run;
}
