import type { StepScript } from '../../deck/timing/captions/time';
import type { DeckCopy } from '../capture/deck-copy';
import type { TalkCalls } from '../page/talk/calls';

/** What the notes of a running deck say, by step index. */
export async function scriptsOfPage(copy: DeckCopy): Promise<StepScript[]> {
  return (await copy.addScript<TalkCalls>('talk', 'ImpresarioTalk'))('scripts');
}
