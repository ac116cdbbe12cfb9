import { html, nothing, type TemplateResult } from 'lit';
import { type Finding, lineOf, RULES } from '../../checker/findings/finding';
import { acceptStyles, addCase, type Difference, type Pin, removeCase } from '../../deck/checks/checks-file';
import { counted } from '../../deck/counted';
import type { Editor } from '../core/editor';
import { editServer } from '../files/edit-server';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { type Icon, icon } from '../ui/icons';
import { controls } from '../ui/styles';
import type { Checks, Results } from './checks';
import { panelStyles } from './panel.styles';

const CROSSED_EYE = 'M2 12c5-9 15-9 20 0-5 9-15 9-20 0M4 4l16 16';

function heading(passes: boolean, text: string, detail: string): TemplateResult {
  return html`<span class="row"
    ><span class="row ${passes ? 'good' : 'bad'}" role="img" aria-label=${passes ? 'Passed:' : 'Failed:'}
      >${icon(passes ? 'check' : 'warning')}</span
    ><b class=${passes ? 'good' : 'bad'}>${text}</b> <span class="muted grow clip">${detail}</span></span
  >`;
}

function comparison(differences: readonly Difference[]): TemplateResult {
  return html`<table>
    <tr class="muted">
      <th>Style</th>
      <th>Expected</th>
      <th>Actual</th>
    </tr>
    ${differences.map(
      ({ property, expected, actual }) =>
        html`<tr>
          <td>${property}</td>
          <td>${expected}</td>
          <td class="bad">${actual}</td>
        </tr>`,
    )}
  </table>`;
}

/** The results of the last run, in green and red. */
export class ChecksPanel extends EditorElement {
  static override styles = [controls, panelStyles];

  constructor(
    editor: Editor,
    private readonly checks: Checks,
  ) {
    super(editor);
  }

  protected override watches(): Signal[] {
    return [this.editor.actions.changed, this.checks.changed];
  }

  override firstUpdated(): void {
    if (!this.checks.results) void this.editor.actions.run('run-checks');
  }

  #tool(label: string, look: Icon, work: () => unknown): TemplateResult {
    return html`<button class="tool" title=${label} aria-label=${label} @click=${() => this.attempt(work)}>
      ${icon(look)}
    </button>`;
  }

  #renderFinding(finding: Finding): TemplateResult {
    const { checks } = this;
    const { rule, slide, message, culprits } = finding;
    const line = this.editor.deckStore.hasSource && lineOf(finding);
    const place = [slide?.element.id, line && `line ${line}`].filter(Boolean).join(', ');
    const canOptOut = slide?.step.tag && !slide.step.sharesTag;
    return html`<li class="failed">
      <div class="row">
        <button class="quiet place" @click=${() => checks.reveal(slide?.element, culprits ?? [], 'bad')}>
          ${heading(false, rule, '')}<b>${place}</b><br />${message}
        </button>
        ${canOptOut ? this.#tool(`Ignore ${rule} on this slide`, CROSSED_EYE, () => checks.ignore(finding)) : nothing}
      </div>
    </li>`;
  }

  #renderCase(pin: Pin, failure?: Finding): TemplateResult {
    const { checks } = this;
    const accept = (): void => this.attempt(() => checks.edit((file) => acceptStyles(file, [failure!])));
    const remove = async (): Promise<void> => {
      await checks.edit((file) => removeCase(file, pin.name));
      const undo = { label: 'Put it back', run: () => checks.edit((file) => addCase(file, pin)) };
      this.editor.notices.show(`Removed “${pin.name}”.`, { id: 'unpinned', buttons: [undo] });
    };
    const details = failure?.differences
      ? html`${comparison(failure.differences)}
          <p class="note"><button @click=${accept}>Accept the actual values</button></p>`
      : failure && html`<p class="note">${failure.message}</p>`;
    return html`<li class=${failure ? 'failed' : ''}>
      <div class="row">
        <button class="quiet place" @click=${() => checks.revealPin(pin, failure ? 'bad' : 'good')}>
          ${heading(!failure, pin.name, pin.step)}
        </button>
        ${this.#tool(`Remove ${pin.name}`, 'trash', remove)}
      </div>
      ${details}
    </li>`;
  }

  #renderResults({ findings, cases }: Results): TemplateResult {
    const faults = findings.filter(({ rule }) => rule !== 'style');
    const passed = RULES.filter(
      (rule) => rule !== 'style' && rule !== 'unreadable' && !faults.some((fault) => fault.rule === rule),
    );
    const failureOf = (pin: Pin): Finding | undefined =>
      findings.find((finding) => finding.case === pin.name);
    const failedFirst = cases.toSorted(
      (first, second) => Number(!failureOf(first)) - Number(!failureOf(second)),
    );
    return html`<div class="section">
        <h2>Layout</h2>
        <ul ?hidden=${faults.length === 0}>
          ${faults.map((finding) => this.#renderFinding(finding))}
        </ul>
        <ul class="passed">
          ${passed.map((rule) => html`<li>${heading(true, rule, '')}</li>`)}
        </ul>
        <p class="muted">
          The command <code>impresario check</code> has one more rule, <code>unreadable</code>, which needs
          pictures of the slides.
        </p>
      </div>
      <div class="section">
        <h2>Pinned styles</h2>
        <p class="muted" ?hidden=${cases.length > 0}>Pin an element to be told when its look changes.</p>
        <ul>
          ${failedFirst.map((pin) => this.#renderCase(pin, failureOf(pin)))}
        </ul>
      </div>`;
  }

  /** Without the server, the checks file is opened and saved by hand. */
  #renderFile(): TemplateResult {
    const { checks } = this;
    const { store } = checks;
    const open = (): void => this.attempt(async () => (await store.open()) && checks.run());
    const discard = (): Promise<void> => store.setDraft().then(() => checks.run());
    return html`<div class="section">
      <p class="warn" ?hidden=${!store.hasDraft}>
        These pins are kept in this browser. Put ${store.name} beside the deck.
      </p>
      <div class="row">
        <button @click=${open}>Open…</button>
        <button ?hidden=${!store.hasDraft} @click=${() => this.attempt(() => store.download())}>
          Download
        </button>
        <button ?hidden=${!store.hasDraft} @click=${discard}>Discard</button>
      </div>
    </div>`;
  }

  override render(): TemplateResult {
    const { results, failure, isStale } = this.checks;
    const count = results?.findings.length;
    const summary = count ? `${counted(count, 'finding')}.` : 'All checks pass.';
    return html`<div class="section">
        <div class="row">
          ${this.actionButton('run-checks', 'primary')}${this.actionButton('pin-style', '')}
        </div>
        <p role="status" class=${isStale ? 'warn' : count ? 'bad' : 'good'} ?hidden=${!results}>
          ${results && (isStale ? 'The deck has changed since this run.' : summary)}
        </p>
        ${failure ? html`<p role="alert" class="bad">${failure}</p>` : nothing}
      </div>
      ${results && this.#renderResults(results)} ${editServer ? nothing : this.#renderFile()}`;
  }
}

define('impresario-checks', ChecksPanel);
