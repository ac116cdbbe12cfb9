import type { Stage } from '../../stage/stage';
import type { StepElements } from '../page/step-elements';
import type { DeckStore } from '../state/deck-store';
import type { Mode } from '../view/mode';
import type { Scene } from '../view/scene';

/** The parts of the editor that thumbnails are drawn from. */
export interface ThumbnailParts {
  readonly stage: Stage;
  readonly deckStore: DeckStore;
  readonly stepElements: StepElements;
  readonly scene: Scene;
  readonly mode: Mode;
  readonly canvas: { readonly input: { readonly isDragging: boolean } };
}
