import { Extents, ScreenView } from '../../../stage/screen/screen-view';
import { keepSlidesWhole, ownSurfaces } from '../../../stage/whole-slides';
import type { FrameLook } from '../../picture-protocol';
import { Additions } from './additions';
import { Canvases } from './canvases';
import { Digest } from './digest';
import { ElementStates, STATEFUL_ELEMENTS } from './element-states';
import { KeyframeReader, type Keyframes } from './keyframes';
import { Mark } from './mark';
import { Markup } from './markup';
import { type ClockedPage, outermost, pathOf, stepOf } from './page';
import { SteadyBackdrop } from './steady-backdrop';
import { StyleSheets, type StyleState } from './style-sheets';
import { UnseenSlides } from './unseen-slides';

const BY_SCRIPT = 'a script';

/** One of the things that make up a look: its state, and what to call it when that keeps changing. */
type Part = [state: string, reason: string];

function canShow(element: Element, screenView: ScreenView): boolean {
  const step = stepOf(element);
  // What a drawing defines can be used anywhere.
  return !step || screenView.shows(step) || !!element.closest('svg')?.querySelector('[id]');
}

/** Whether nothing that an element paints can be seen: it is transparent, or a picture whose box is out of view. */
function isPaintUnseen(element: Element, screenView: ScreenView, isAnimated: boolean): boolean {
  if (!(element instanceof HTMLElement) || element === document.body || element === document.documentElement)
    return false;
  const { display, filter } = getComputedStyle(element);
  if (!element.checkVisibility({ opacityProperty: true })) return display !== 'contents';
  return (
    !isAnimated && filter === 'none' && element.matches('img, video, canvas') && !screenView.showsBox(element)
  );
}

/**
 * All that decides what the window shows. Two moments with the same key, in one copy of the page or in two, have the
 * same picture, so one picture serves a loop's every round, and any copy can take it.
 */
export class Scene {
  readonly mark: Mark;
  private readonly backdrop: SteadyBackdrop;
  private readonly sheets = new StyleSheets();
  private readonly canvases = new Canvases(() => this.page.nowMs);
  private readonly states = new ElementStates(this.canvases);
  private readonly unseen = new UnseenSlides();
  private readonly extents = new Extents();
  private readonly keyframes = new KeyframeReader();
  private readonly markup: Markup;
  private styles?: StyleState;
  private stylesStamp = '';
  private animated = new Map<Element, Keyframes>();
  private isFilming = false;
  private lastParts = new Set<string>();

  constructor(private readonly page: ClockedPage) {
    const additions = new Additions(page.scopes);
    this.mark = new Mark(additions, page);
    this.backdrop = new SteadyBackdrop(additions);
    this.markup = new Markup(page.scopes);
    page.scopes.onMutation((record) => this.noteMutation(record));
  }

  install(realm: Window & typeof globalThis): void {
    for (const part of [this.canvases, this.states, this.unseen, this.sheets, this.backdrop])
      part.install(realm);
    // A picture or a frame that has come has another size.
    realm.document.addEventListener(
      'load',
      ({ target }) => this.extents.forget(outermost(target as Node)),
      true,
    );
    realm.document.fonts.addEventListener('loadingdone', () => this.extents.forget());
  }

  /** To be called for each frame that has changed. While filming, the work waits until a picture is wanted. */
  present(): void {
    if (!this.isFilming) this.prepare();
  }

  /** Makes the page ready for a picture, with every slide painted. */
  prepare(): ScreenView {
    const screenView = this.takeStock();
    keepSlidesWhole(screenView);
    return screenView;
  }

  /** Makes the page ready for a picture of what is in view, and says how that will look. */
  look(isOffline: boolean, hazards: readonly Element[]): FrameLook {
    this.isFilming = true;
    this.backdrop.hold();
    const screenView = this.prepare();
    this.unseen.leaveOut(screenView);

    const matters = (step: HTMLElement): boolean => this.styles!.isFarReaching || screenView.shows(step);
    const elements = this.elementParts(screenView, isOffline);
    const parts: Part[] = [
      ...this.movingParts(screenView),
      ...(elements ?? []),
      [this.imagesState(), BY_SCRIPT],
      [this.markup.digest(matters), BY_SCRIPT],
      [this.styles!.digest, BY_SCRIPT],
      [this.windowState(), BY_SCRIPT],
    ];
    const reason = parts.find(([state]) => !this.lastParts.has(state))?.[1];
    this.lastParts = new Set(parts.map(([state]) => state));
    const isKnown =
      elements && CSS.highlights.size === 0 && !hazards.some((each) => canShow(each, screenView));
    const digest = parts.reduce((sum, [state]) => sum.addText(state), new Digest());
    return { key: isKnown ? String(digest) : null, reason: reason ?? BY_SCRIPT };
  }

  private noteMutation(record: MutationRecord): void {
    const element = outermost(record.target);
    const step = element?.closest('.step');
    if (step && (step !== element || record.type !== 'attributes')) this.extents.forget(step);
    // A class of a step or of what is around it can restyle any slide.
    else if (record.type === 'attributes' && (step || element?.querySelector('.step'))) this.extents.forget();
  }

  /** Forgets what may be out of date. */
  private takeStock(): ScreenView {
    const { scopes, scriptRuns } = this.page;
    const roots = scopes.all();
    // The handler of an animation's event is not among the clock's runs.
    const rounds = roots
      .flatMap((root) => root.getAnimations())
      .map(({ effect }) => effect?.getComputedTiming().currentIteration);
    const stamp = `${scopes.revision} ${scriptRuns} ${rounds.join()}`;
    if (stamp !== this.stylesStamp) {
      const styles = this.sheets.read(roots, [ownSurfaces.sheet, this.unseen.rule.sheet]);
      if (styles.digest !== this.styles?.digest) this.extents.forget();
      this.keyframes.forget();
      [this.styles, this.stylesStamp] = [styles, stamp];
    }
    const before = this.animated;
    this.animated = this.keyframes.read(roots);
    for (const [element, { reshapes }] of [...before, ...this.animated]) {
      if (!reshapes) continue;
      const outer = outermost(element);
      const isStep = outer?.classList.contains('step');
      if (outer)
        this.extents.forget(isStep && this.isOnlyPlaced(outer) ? (outer.parentElement ?? outer) : outer);
      if (isStep) this.extents.forgetPlace(outer!);
    }
    return new ScreenView(this.extents);
  }

  /** Whether a step's own animations leave its extent alone. */
  private isOnlyPlaced(step: Element): boolean {
    return step
      .getAnimations()
      .every((each) => /^(opacity|transform)$/.test((each as CSSTransition).transitionProperty));
  }

  /** What cannot be seen leaves word of that, or its key would be that of the time when it has ended, in view. */
  private movingParts(screenView: ScreenView): Part[] {
    const parts = new Map<string, string>();
    for (const { element, state, reason } of this.page.looks()) {
      const keyframes = element && this.animated.get(element);
      if (!element) parts.set(`${parts.size} ${state}`, reason);
      else if (!canShow(element, screenView)) parts.set(`${pathOf(stepOf(element)!)} unseen`, reason);
      else if (keyframes?.isPaintOnly !== false && isPaintUnseen(element, screenView, !!keyframes))
        parts.set(`${pathOf(element)} unseen`, reason);
      else parts.set(`${parts.size} ${pathOf(element)} ${keyframes?.digest} ${state}`, reason);
    }
    return [...parts];
  }

  private elementParts(screenView: ScreenView, isOffline: boolean): Part[] | undefined {
    const { scrolled } = this.states;
    for (const element of scrolled) if (!element.isConnected) scrolled.delete(element);
    const moved = [...scrolled].filter(({ scrollLeft, scrollTop }) => scrollLeft || scrollTop);
    const parts: Part[] = [];
    for (const element of [...this.page.scopes.find(STATEFUL_ELEMENTS), ...moved]) {
      const isShown = element.localName === 'option' || element.checkVisibility();
      if (!isShown || !canShow(element, screenView)) continue;
      if (element.localName === 'canvas' && isPaintUnseen(element, screenView, false)) continue;
      const state = this.states.of(element, isOffline);
      if (state === undefined) return undefined;
      parts.push([`${pathOf(element)} ${state}`, element.localName === 'canvas' ? 'a canvas' : BY_SCRIPT]);
    }
    return parts;
  }

  /** They change so seldom that it is not worth asking which are in view. */
  private imagesState(): string {
    const images = this.page.scopes.find<HTMLImageElement>('img');
    return images.map(({ complete, naturalWidth }) => (complete ? naturalWidth : '')).join();
  }

  private windowState(): string {
    const selection = getSelection();
    const selected = selection?.isCollapsed === false ? `${selection.anchorOffset} ${selection}` : '';
    const fonts = [...document.fonts].filter(({ status }) => status === 'loaded').length;
    const scrolls = this.page.scopes.all().map((root) => (root as Document).scrollingElement);
    return [selected, fonts, ...scrolls.map((box) => box && `${box.scrollLeft} ${box.scrollTop}`)].join();
  }
}
