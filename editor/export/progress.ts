import { css, html, nothing, render } from 'lit';
import { clockText } from '../../deck/time-text';
import type { Dialogs } from '../ui/dialogs';

/** What a piece of work tells of itself, and how it learns that it is cancelled. */
export interface Watch {
  readonly signal: AbortSignal;
  /** `done` runs from 0 to 1, where it can be told. */
  report(done: number | undefined, message: string, leftMs?: number): void;
  warn(warning: string): void;
}

/** What has been made. */
export interface Made {
  download(): void;
  leftOut?: readonly { heading: string; addresses: readonly string[] }[];
}

const styles = css`
  .progress {
    display: grid;
    gap: 8px;
    overflow-wrap: anywhere;
  }
  .progress progress {
    width: 100%;
  }
`;

/** Runs `work` behind a dialog that shows how far it is, and that cancels it when closed. */
export async function withProgress<Result>(
  dialogs: Dialogs,
  title: string,
  warnings: string[],
  work: (watch: Watch) => Promise<Result>,
): Promise<Result | 'cancelled'> {
  const body = Object.assign(document.createElement('div'), { className: 'progress' });
  const state = { done: undefined as number | undefined, words: 'Loading the deck…' };
  const show = (): unknown =>
    render(
      html`<progress aria-label="Done" value=${state.done ?? nothing}></progress>
        <p class="muted">${state.words}</p>
        ${warnings.slice(-3).map((warning) => html`<p class="warn">${warning}</p>`)}`,
      body,
    );
  show();
  const stopper = new AbortController();
  const { signal } = stopper;
  const buttons = [{ label: 'Cancel', answer: false }];
  void dialogs.ask({ title, body, styles, buttons, signal }).then(() => stopper.abort());
  try {
    const result = await work({
      signal,
      report(done, message, leftMs) {
        const left = leftMs === undefined ? '' : `, ${clockText(leftMs)} left`;
        Object.assign(state, { done, words: message.replace(/^./, (first) => first.toUpperCase()) + left });
        show();
      },
      warn(warning) {
        warnings.push(warning);
        show();
      },
    });
    return signal.aborted ? 'cancelled' : result;
  } catch (error) {
    if (signal.aborted) return 'cancelled';
    throw error;
  } finally {
    stopper.abort();
  }
}
