import { bundleBeside, readBundle } from '../../../host/browser/open-page';
import type { Caller } from '../../capture/deck-copy';
import type { Handout } from '../handout';
import type { ProofCalls } from '../protocol';

export type Proof = Caller<ProofCalls>;

/** Canvases and fonts lie outside the script's heap, so the browser is late to free them. */
const COMPARISONS_PER_COLLECTION = 10;

/** Starts `proof.entry.ts` in a page of its own, and gives the way to its calls. */
export async function openProof(handout: Handout): Promise<Proof> {
  const { copy } = handout;
  const page = await handout.openBlankPage();
  const evaluate = <Result>(expression: string): Promise<Result> => copy.inTime(page.evaluate(expression));
  await evaluate(await readBundle(bundleBeside(copy.options.script, 'proof')));
  let comparisons = 0;
  const makeRoom = async (): Promise<void> => {
    if (++comparisons % COMPARISONS_PER_COLLECTION === 0)
      await copy.inTime(page.session.send('HeapProfiler.collectGarbage'));
  };
  return (name, ...args) =>
    (name === 'compare' ? makeRoom() : Promise.resolve()).then(() =>
      evaluate(`ImpresarioProof.${name}(...${JSON.stringify(args)})`),
    );
}
