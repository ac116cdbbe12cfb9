import { css, html } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { InputError } from '../../deck/input-error';
import { sum } from '../../deck/numbers';
import { clockText, secondsText } from '../../deck/time-text';
import { currentPlayback, player } from '../../player/api';
import { clipName } from '../clips/clip-files';
import type { Editor } from '../core/editor';
import { withoutReload } from '../files/reload-holds';
import { renderPrompter } from './prompter';
import { Rehearsal, type RehearsalOptions } from './rehearsal';
import type { TimingState } from './timing-state';
import { type Running, transportOf } from './transport';

const REVIEW_STYLES = css`
  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    padding: 4px 0;
    border-bottom: 1px solid var(--line);
    text-align: right;
  }
  td.substep {
    padding-left: 14px;
  }
  tr > :first-child {
    width: 64%;
    text-align: left;
  }
`;

/** Plays from a time with the editor aside, then comes back with the playhead where it stopped. */
export async function playFrom(editor: Editor, state: TimingState, fromMs: number): Promise<void> {
  const { timeline } = state;
  const transport = transportOf(editor);
  editor.mode.close();
  const ended = player.play({ from: fromMs < timeline.totalMs ? fromMs : 0 });
  const playback = currentPlayback();
  if (playback) {
    const { clock } = playback;
    transport.show({
      label: 'Playback',
      stopLabel: 'Stop',
      clock,
      note: () => `of ${clockText(timeline.totalMs, 1)}${playback.isWaiting ? ' · waiting for a key' : ''}`,
      togglePause: () => (clock.running ? player.pause() : player.resume()),
      stop: player.stop,
    });
  }
  try {
    await ended;
  } finally {
    transport.show();
    // Unless the page has started a playback of its own in place of this one.
    if (!currentPlayback()) editor.mode.open();
    state.setPlayhead(playback?.clock.nowMs() ?? fromMs);
  }
}

/** Asks whether to keep a rehearsal's durations, beside those that they would replace. */
async function review(editor: Editor, state: TimingState, durationsMs: Map<number, number>): Promise<void> {
  const { cues, totalMs } = state.timeline;
  const rows = [...durationsMs].map(([index, ms]) => {
    const cue = cues[index]!;
    return html`<tr>
      <td class="clip ${cue.substep ? 'substep' : ''}">${state.titleOf(cue)}</td>
      <td class="muted">${secondsText(cue.durationMs, 1)} s</td>
      <td>${secondsText(ms, 1)} s</td>
    </tr>`;
  });
  const newTotalMs = sum(cues.map((cue, index) => durationsMs.get(index) ?? cue.durationMs));
  const keep = (): void => state.retime('Rehearse', durationsMs);
  const { deck } = editor.deckStore;
  const { answer } = await editor.dialogs.ask({
    title: 'Keep these times?',
    styles: REVIEW_STYLES,
    body: html`<p>
        The talk would last <b>${clockText(newTotalMs, 1)}</b>, where it lasts ${clockText(totalMs, 1)} now.
      </p>
      <table tabindex="0">
        <tr>
          <th>Slide</th>
          <th>Now</th>
          <th>Rehearsed</th>
        </tr>
        ${rows}
      </table>`,
    buttons: [
      { label: 'Discard', answer: false },
      { label: 'Keep', answer: true },
    ],
  });
  if (answer) keep();
  if (answer !== undefined) return;
  // A second Esc must not throw a whole talk away.
  const close = editor.notices.show('The rehearsed times were not kept.', {
    buttons: [{ label: 'Keep them', run: keep }],
  });
  const stopListening = editor.deckStore.changed.listen(() => {
    if (editor.deckStore.deck === deck) return;
    close();
    stopListening();
  });
}

/** Steps the editor aside and starts a rehearsal. */
export function startRehearsal(editor: Editor, state: TimingState, options: RehearsalOptions): Rehearsal {
  const { timeline } = state;
  player.stop();
  editor.mode.close();
  return new Rehearsal(editor.stage, timeline, options);
}

/** Shows the bar and the prompter until a rehearsal ends, then the editor again. Gives its durations. */
export function accompany(
  editor: Editor,
  state: TimingState,
  rehearsal: Rehearsal,
  bar: Partial<Running> = {},
): Promise<Map<number, number>> {
  const { cues } = state.timeline;
  const { clock } = rehearsal;
  const transport = transportOf(editor);
  transport.show({
    label: 'Rehearsal',
    stopLabel: 'Finish',
    clock,
    note: () =>
      rehearsal.isOnLastCue
        ? 'Space or → to finish'
        : `Space or → for “${state.titleOf(cues[rehearsal.cueIndex + 1]!)}”`,
    overlay: () =>
      guard([rehearsal.cueIndex], () => renderPrompter(editor.deckStore.deck, cues[rehearsal.cueIndex]!)),
    togglePause: () => rehearsal.setRunning(!clock.running),
    stop: () => rehearsal.finish(),
    ...bar,
  });
  rehearsal.changed.listen(() => transport.requestUpdate());
  return rehearsal.result.finally(() => {
    transport.show();
    editor.mode.open();
  });
}

/** The root's clip, ready to be tapped along to. */
async function talkNarration({ talkClip, clipFiles }: TimingState): Promise<RehearsalOptions['narration']> {
  const sound = await clipFiles.read(talkClip!.src);
  if (!sound)
    throw new InputError(`${clipName(talkClip!.src)} is missing, or is no sound that this browser plays.`);
  return { audio: new Audio(clipFiles.urlOf(talkClip!.src)), lengthMs: sound.lengthMs };
}

/** Presents by hand from a cue, to the root's clip if there is one, and offers the times that it took. */
export function rehearse(editor: Editor, state: TimingState, firstCueIndex: number): Promise<void> {
  return withoutReload(async () => {
    const narration = state.talkClip && (await talkNarration(state));
    const durationsMs = await accompany(
      editor,
      state,
      startRehearsal(editor, state, { firstCueIndex, narration }),
    );
    if (durationsMs.size) await review(editor, state, durationsMs);
  });
}

/** Asks how, then plays in the player's recording mode. The last slide is held until a key. */
export async function filmScreen(editor: Editor): Promise<void> {
  const { answer, fields } = await editor.dialogs.ask({
    title: 'Play for a screen recording',
    body: html`<p>
        Start your screen recorder, then play. The pointer and the editor are hidden. Esc stops, and E comes
        back here.
      </p>
      <label class="row"
        >Count down from <input name="countdown" type="number" min="0" max="60" value="3" /> seconds</label
      >
      <label class="row"><input name="fullscreen" type="checkbox" checked />Full screen</label>`,
    buttons: [{ label: 'Play', answer: true }],
  });
  if (!answer) return;
  await player.play({
    countdown: Number(fields.get('countdown')),
    fullscreen: fields.has('fullscreen'),
  });
}
