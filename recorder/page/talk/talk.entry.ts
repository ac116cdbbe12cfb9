/** Reads the notes of a running deck, for captions. It changes nothing in the page. */
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { languageTag } from '../../../deck/timing/captions/sentences';
import { substepGroups } from '../../../deck/timing/route';
import { readScript } from '../../../deck/timing/script';
import { liveTimingDeck } from '../../../player/live-timeline';
import { currentStage } from '../../../stage/connect';
import type { TalkCalls } from './calls';

/** As much of parse5's tree as `readScript` looks at. */
function treeOf(node: Node): object {
  if (!(node instanceof Element)) return { nodeName: node.nodeName, value: node.nodeValue };
  return {
    tagName: node.localName,
    attrs: [{ name: 'class', value: node.getAttribute('class') ?? '' }],
    childNodes: Array.from(node.childNodes, treeOf),
  };
}

const calls: TalkCalls = {
  async scripts() {
    const stage = currentStage();
    const { steps, release } = liveTimingDeck(stage);
    return stage.steps().map((step, index) => {
      const notes = step.querySelector('.notes');
      if (!notes) return { parts: [] };
      return {
        parts: readScript(treeOf(step) as Tree.Element, substepGroups(steps[index]!.substeps, release)),
        lang: languageTag(notes.closest('[lang]')?.getAttribute('lang') ?? undefined),
      };
    });
  },
};

Object.assign(window, { ImpresarioTalk: calls });
