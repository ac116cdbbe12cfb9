import { css, html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { ref } from 'lit/directives/ref.js';
import type { Deck } from '../../deck/model/deck';
import { scriptOf } from '../../deck/timing/script';
import type { Cue } from '../../deck/timing/timeline';

export const prompterStyles = css`
  .prompter {
    position: absolute;
    inset: 16px 0 auto;
    display: grid;
    gap: 10px;
    width: min(720px, 100vw - 160px);
    max-height: 45vh;
    margin: auto;
    padding: 14px 20px;
    overflow: auto;
    border-radius: 12px;
    background: var(--panel);
    box-shadow: var(--shadow);
    font-size: 21px;
    line-height: 1.45;
    overflow-wrap: anywhere;
    scroll-padding: 14px;
    pointer-events: auto;
  }
  .prompter p {
    white-space: pre-line;
  }
`;

function scrollToPart(part?: Element): void {
  if (part)
    requestAnimationFrame(() => part.parentElement?.scrollTo({ top: (part as HTMLElement).offsetTop - 14 }));
}

/** A slide's notes to read from, with the part that is due on this cue standing out. Nothing where it has none. */
export function renderPrompter(deck: Deck, cue: Cue): TemplateResult | typeof nothing {
  const parts = scriptOf(deck, deck.steps[cue.stepIndex]!);
  if (!parts.some(Boolean)) return nothing;
  const due = parts.findLastIndex((part, substep) => part && substep <= cue.substep);
  const renderPart = (part: string, substep: number): unknown =>
    substep === due
      ? html`<p dir="auto" aria-current="true" ${ref(scrollToPart)}>${part}</p>`
      : part
        ? html`<p dir="auto" class="muted">${part}</p>`
        : nothing;
  return html`${keyed(cue.stepIndex, html`<div class="prompter" role="region" aria-label="Prompter" tabindex="0">${parts.map(renderPart)}</div>`)}`;
}
