import { css, html, nothing, type TemplateResult } from 'lit';
import { type Step, stepOf, stepTitle } from '../../deck/model/deck';
import { whyNoNotes } from '../../deck/notes/notes';
import { clamp, sum } from '../../deck/numbers';
import { attachClips } from '../../deck/timing/attach-clips';
import type { NarrationClip } from '../../deck/timing/narration';
import { countWords, notesText } from '../../deck/timing/script';
import { clockText, secondsText } from '../../deck/time-text';
import { type TimedSlide } from '../../deck/timing/timeline';
import { clipName } from '../clips/clip-files';
import { Listening } from '../clips/listening';
import { EditorElement } from '../core/editor-element';
import type { Signal } from '../events/signal';
import { pickFiles } from '../files/pickers';
import { clipFault } from '../timing/clip-lanes';
import { AUDIO_TYPES, pickClip } from '../timing/pick-clip';
import { timingStateOf } from '../timing/timing-state';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { TextFields } from '../ui/text-fields';
import { seenNotes } from './hiding';
import { slidesText, timeFromWords, withNotesHidden } from './notes-edits';
import { NotesField } from './notes-field';

const PACE = { least: 40, most: 600, step: 10 };

/** The selected slide's notes, how long they take to say, and its clips. */
export class NotesPanel extends EditorElement {
  static override styles = [
    controls,
    css`
      :host {
        height: 100%;
      }
      .whole {
        display: flex;
        flex-direction: column;
        min-height: 100%;
      }
      .section {
        grid-template-columns: minmax(0, 1fr);
      }
      .section.writing {
        display: flex;
        flex: 1;
        flex-direction: column;
      }
      textarea:not([type]) {
        flex: 1;
        min-height: 96px;
        padding: 8px 10px;
        font: inherit;
        font-size: 13px;
        line-height: 1.5;
        resize: none;
      }
      input[type='number'] {
        width: 60px;
        color: var(--text);
      }
      .buttons {
        flex-wrap: wrap;
      }
      .buttons button {
        flex: auto;
      }
    `,
  ];
  private readonly state = timingStateOf(this.editor);
  readonly #field = new NotesField(this.editor);
  readonly #fields = new TextFields(this.editor, () => this.requestUpdate());
  readonly #listening = new Listening((sentence) => this.editor.notices.show(sentence, { kind: 'error' }));
  readonly #wordCounts = new WeakMap<object, number>();

  protected override watches(): Signal[] {
    const { deckStore, settings } = this.editor;
    return [
      ...super.watches(),
      deckStore.edits.changed,
      this.state.changed,
      settings.changed,
      this.#listening.changed,
    ];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(this.editor.selection.changed, () => this.#listening.stop());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening.stop();
  }

  async focusField(): Promise<void> {
    await new Promise(requestAnimationFrame);
    this.renderRoot.querySelector('textarea')?.focus();
  }

  #wordsOf(step: Step): number {
    if (!this.#wordCounts.has(step))
      this.#wordCounts.set(step, countWords(notesText(this.editor.deckStore.deck, step)));
    return this.#wordCounts.get(step)!;
  }

  #renderSpeakingTime(words: number, slides: readonly TimedSlide[]): TemplateResult {
    const speakingMs = (words * 60_000) / this.editor.settings.values.wordsPerMinute;
    const shownMs = sum(slides.map(({ durationMs }) => durationMs));
    return html`<p class="row muted">
      <span class="grow"
        >${words.toLocaleString()} ${words === 1 ? 'word' : 'words'}, ${clockText(speakingMs)} to say</span
      >
      ${slides.length ? html`<span>${clockText(shownMs)} on screen</span>` : nothing}
    </p>`;
  }

  #renderNotes(step: Step, slides: readonly TimedSlide[]): TemplateResult {
    const { deckStore, stepElements } = this.editor;
    const { deck } = deckStore;
    const reason = whyNoNotes(deck, step);
    const hide = (): void =>
      this.attempt(() =>
        deckStore.commit('Hide notes', withNotesHidden(this.editor, deckStore.deck, step.key)),
      );
    const isSeen = !reason && seenNotes(stepElements.elementOf(step.key)).length > 0;
    return html`<div class="section writing">
      <h2 class="clip">${deck.steps.indexOf(step) + 1}. ${stepTitle(deck, step) || step.id}</h2>
      ${reason ? html`<p class="muted">${reason}</p>` : this.#field.render(step)}
      ${isSeen ? html`<p class="row warn"><span class="grow">The audience can see these notes.</span><button @click=${hide}>Hide them</button></p>` : nothing}
      ${this.#renderSpeakingTime(reason ? this.#wordsOf(step) : countWords(this.#field.textOf(step)), slides)}
      ${slides[0]?.cues[1] && !reason ? html`<p class="muted">Type [click] where the next substep shows.</p>` : nothing}
    </div>`;
  }

  #renderOverview(slides: readonly TimedSlide[]): TemplateResult {
    const words = sum(slides.map((slide) => this.#wordsOf(this.state.stepOf(slide))));
    return html`<div class="section">
      <h2>${this.editor.selection.keys.length ? slidesText(slides.length) : 'The whole talk'}</h2>
      ${this.#renderSpeakingTime(words, slides)}
      <p class="muted">Select one slide to write its notes.</p>
    </div>`;
  }

  #renderPace(slides: readonly TimedSlide[]): TemplateResult {
    const { editor, state } = this;
    const { settings, selection } = editor;
    const setPace = (text: string): void => {
      const typed = Math.round(Number(text)) || settings.values.wordsPerMinute;
      settings.set({ wordsPerMinute: clamp(typed, PACE.least, PACE.most) });
    };
    const pace = this.#fields.text({
      name: 'pace',
      label: 'Set the pace',
      keys: [],
      texts: [String(settings.values.wordsPerMinute)],
      isSpinButton: true,
      keepsFocus: true,
      // It is a preference, and no part of the deck.
      applyTo: (deck) => deck,
      commit: setPace,
      stepped: (text, by) => String(Number(text) + by * PACE.step),
    });
    const button = (label: string, which: () => readonly TimedSlide[]): TemplateResult =>
      html`<button @click=${() => this.attempt(() => timeFromWords(editor, state, which()))}>
        ${label}
      </button>`;
    return html`<div class="section">
      <label class="row muted">
        <span class="grow">Words a minute</span>
        ${pace}
      </label>
      <div class="row buttons">
        ${selection.keys.length && slides.length ? button(slides.length > 1 ? 'Time these slides' : 'Time this slide', () => state.chosenSlides()) : nothing}
        ${button('Time all slides', () => state.timeline.slides)}
      </div>
    </div>`;
  }

  #renderClip(clip: NarrationClip): TemplateResult {
    const { state } = this;
    const { src, cueIndex } = clip;
    const name = clipName(src);
    const sound = state.clipFiles.known(src);
    const fault = clipFault(state, clip);
    const { substep } = state.timeline.cues[cueIndex]!;
    const remove = (): void =>
      this.attempt(() =>
        state.commit('Remove the clip', attachClips(state.deck, state.timeline, new Map([[cueIndex, null]]))),
      );
    return html`<div class="row" data-cue=${cueIndex}>
        ${this.#listening.button(state.clipFiles.keptFile(src) ?? src, name)}
        <span class="grow clip" title=${src}
          >${substep ? html`<span class="muted">Substep ${substep}:</span>` : nothing} ${name}</span
        >
        ${typeof sound === 'object' && sound.lengthMs ? html`<span class="muted">${secondsText(sound.lengthMs, 1)} s</span>` : nothing}
        <button
          class="tool"
          title="Take it off the slide. The file stays."
          aria-label="Remove ${name}"
          @click=${remove}
        >
          ${icon('close')}
        </button>
      </div>
      ${fault ? html`<p class="warn">It ${fault}.</p>` : nothing}`;
  }

  #renderVoice(slide: TimedSlide, cueIndex: number): TemplateResult {
    const { editor, state } = this;
    const { cues } = state.timeline;
    const clips = state.clips.filter(
      (clip) => !clip.isRoot && cues[clip.cueIndex]!.stepIndex === slide.stepIndex,
    );
    const cue = cues[cueIndex]!;
    const choose = async (): Promise<void> => {
      const [file] = await pickFiles({ accept: AUDIO_TYPES });
      if (file) await pickClip(editor, state, file, cue);
    };
    const label = cue.substep
      ? `Choose a sound file for substep ${cue.substep}`
      : 'Choose a sound file for this slide';
    return html`${clips.map((clip) => this.#renderClip(clip))}
      <div class="row buttons">
        ${this.actionButton('retake-slide', '')}
        <span class="row"
          ><button class="tool" title=${label} aria-label=${label} @click=${() => this.attempt(choose)}>
            ${icon('upload')}</button
          >${this.actionButton('speak-notes')}</span
        >
      </div>`;
  }

  override render(): TemplateResult {
    const { deckStore, selection } = this.editor;
    const step = selection.keys.length === 1 ? stepOf(deckStore.deck, selection.keys[0]!) : undefined;
    const slides = this.state.chosenSlides();
    const [cueIndex] = step ? this.state.chosenCueIndexes() : [];
    return html`<div class="whole" data-cue=${cueIndex ?? nothing}>
      ${step ? this.#renderNotes(step, slides) : this.#renderOverview(slides)} ${this.#renderPace(slides)}
      <div class="section">
        ${cueIndex === undefined ? html`<div class="row buttons">${this.actionButton('record-voice', '')}${this.actionButton('speak-notes', '')}</div>` : this.#renderVoice(slides[0]!, cueIndex)}
      </div>
    </div>`;
  }
}

define('impresario-notes-panel', NotesPanel);
