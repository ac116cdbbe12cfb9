import { decodePath } from '../../deck/assets/paths';
import { liveStep } from '../../stage/live-deck';
import type { Stage } from '../../stage/stage';
import { Actions } from '../ui/action-registry';
import { Canvas } from '../canvas/canvas';
import { StepElements } from '../page/step-elements';
import { snapshotPage, snapshotRoot } from '../../stage/snapshot';
import { DeckStore } from '../state/deck-store';
import { ElementSelection } from '../state/element-selection';
import { Mode } from '../view/mode';
import { Selection } from '../state/selection';
import { Settings } from '../state/settings';
import { PageAtStart } from '../state/source';
import { Dialogs } from '../ui/dialogs';
import { Menu } from '../ui/menu';
import { Notices } from '../ui/notices';
import { Panels } from '../ui/panels';
import { Culling } from '../view/culling';
import { Fading } from '../view/fading';
import { Scene } from '../view/scene';
import { HitTester } from '../view/hit-tester';
import { Viewport } from '../view/viewport';

function fileNameOfPage(): string {
  const name = decodePath(location.pathname.split('/').at(-1)!);
  return /\.x?html?$/i.test(name) ? name : `${name || 'index'}.html`;
}

/**
 * The parts of the editor, for each other and for the features. It does nothing itself. A feature is a
 * `FOLDER/feature.ts` that exports `install(editor)`, and adds its actions and panels there.
 */
export class Editor {
  readonly settings = new Settings();
  readonly selection = new Selection();
  readonly elementSelection = new ElementSelection(this.selection);
  readonly panels = new Panels(this.settings);
  readonly notices = new Notices();
  readonly dialogs = new Dialogs();
  readonly actions = new Actions(this.notices);
  /** The deck's state and history. Commit a new deck and the page follows. */
  readonly deckStore: DeckStore;
  /** Which element of the page is which step. */
  readonly stepElements: StepElements;
  /** The slides' real sizes and corners. */
  readonly scene: Scene;
  readonly viewport: Viewport;
  /** What is on the screen and under the pointer. */
  readonly hitTester: HitTester;
  readonly culling: Culling;
  readonly fading = new Fading(this);
  readonly mode: Mode;
  readonly menu: Menu;
  readonly canvas: Canvas;

  constructor(readonly stage: Stage) {
    const page = new PageAtStart(stage);
    const root = snapshotRoot(stage);
    const snapshot = page.open(snapshotPage(root), fileNameOfPage(), false);
    this.stepElements = new StepElements(stage, snapshot);
    this.deckStore = new DeckStore(snapshot, page, this.stepElements, this.selection, this.settings);
    this.scene = new Scene(stage, this.deckStore, this.stepElements);
    this.viewport = new Viewport(stage);
    this.hitTester = new HitTester(this.scene, this.viewport);
    this.culling = new Culling(this.deckStore, this.selection, this.stepElements, this.hitTester);
    this.mode = new Mode(stage, this.stepElements, this.scene, this.viewport, this.culling);
    this.menu = new Menu(this);
    this.canvas = new Canvas(this);

    const { edits } = this.deckStore;
    edits.failed.listen((error) => this.notices.fail(error));
    this.elementSelection.changing.listen(() => edits.finishTyping());
    this.mode.changed.listen(() => edits.finishTyping());
    this.actions.starting.listen(({ leavesEditsOpen, menu }) => {
      if (!(leavesEditsOpen ?? menu === 'View')) edits.finish();
    });

    this.stepElements.unknownStepFound.listen((step) => {
      const steps = stage.steps();
      const index = steps.indexOf(step);
      step.id ||= `step-${index + 1}`;
      this.deckStore.admit(
        liveStep(stage, step),
        step,
        index > 0 ? this.stepElements.keyOf(steps[index - 1]!) : undefined,
      );
    });
    // A script may call the editor before the rest of the page has been read.
    document.addEventListener('DOMContentLoaded', () => {
      if (!this.deckStore.hasSource)
        this.deckStore.adopt(snapshotPage(root), { isTrusted: true, isSnapshot: true });
    });
  }
}
