import { landingWarning } from '../../deck/layouts/landing';
import type { Poses } from '../../deck/model/deck';
import { followers } from '../../deck/model/follow';
import type { Editor } from '../core/editor';
import { realSizes } from '../slides/framing';

/**
 * A sentence that names the slides that a layout's `poses` would newly cover, or `null` if there are none. Call it
 * before the poses are committed; it makes no difference whether they are being previewed.
 */
export function layoutWarning(editor: Editor, poses: Poses): string | null {
  const { deck } = editor.deckStore;
  const moved = editor.settings.values.laterFollow ? followers(deck)(poses) : poses;
  return landingWarning(deck, poses, moved, realSizes(editor));
}
