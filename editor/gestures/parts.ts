import type { DeckStore } from '../state/deck-store';
import type { Selection } from '../state/selection';
import type { Settings } from '../state/settings';
import type { Actions } from '../ui/action-registry';
import type { Menu } from '../ui/menu';
import type { Notices } from '../ui/notices';
import type { Fading } from '../view/fading';
import type { HitTester } from '../view/hit-tester';
import type { Mode } from '../view/mode';
import type { Scene } from '../view/scene';
import type { Viewport } from '../view/viewport';

/** The parts of the editor that a gesture reads and changes. */
export interface GestureParts {
  readonly deckStore: DeckStore;
  readonly selection: Selection;
  readonly settings: Settings;
  readonly scene: Scene;
  readonly viewport: Viewport;
  readonly hitTester: HitTester;
}

/** What it takes besides to turn a press into a gesture, a click or a menu. */
export interface InputParts extends GestureParts {
  readonly fading: Fading;
  readonly mode: Mode;
  readonly actions: Actions;
  readonly menu: Menu;
  readonly notices: Notices;
}
