import { elementTags, type ElementIndex, setElementStyles } from '../../deck/elements/edit';
import { type Offset, offsetEdits } from '../../deck/elements/offset';
import { InputError } from '../../deck/input-error';
import { type Deck, type StepKey, stepOf } from '../../deck/model/deck';
import type { Size } from '../../deck/placement/pose';
import { IDENTITY, type Matrix, type Vector } from '../../deck/placement/space';
import { hasClass } from '../../deck/source/attributes';
import { whyUneditable } from '../../deck/structure/content';
import type { StyleEdits } from '../../deck/styles/declarations';
import { elementIndexes } from '../../stage/element-pairs';
import { rendersMarkdown } from '../../stage/written-content';
import type { Editor } from '../core/editor';
import { type Rectangle, rectangleAround } from '../view/plane';
import {
  apply,
  boxMatrix,
  centreOf,
  cornersInSlide,
  type ElementBox,
  offsetAfter,
  pointOf,
} from './geometry';
import { measureElements } from './measure';
import { SlideSpace } from './slide-space';
import { findNeeds, lendStyle, type Needs } from './trial';

/** A selected element. */
export interface Member {
  readonly element: Element;
  readonly box: ElementBox;
  /** Absent where the source has no tag for it. */
  readonly index?: ElementIndex;
  /** Its `style` in the source. */
  readonly style: string;
  /** What it takes to give it an offset, or why it cannot have one. */
  readonly needs: Needs | string;
}

/** The box that has the handles, and the matrix from its plane to the slide's pixels. */
export interface Frame {
  readonly plane: Matrix;
  readonly rectangle: Rectangle;
  readonly centre: Vector;
}

export type Offsets = readonly Offset[];

export const MADE_BY_SCRIPT = 'A script made this, so it is fixed. Press Esc for the element around it.';
export const MADE_BY_MARKDOWN = 'Markdown makes this, so it is fixed. “Turn Markdown into HTML” frees it.';

/** The selected elements as they are in one state of the deck. */
export class Selected {
  readonly members: readonly Member[];
  /** Why the source cannot be changed for them, or `null`. */
  readonly whyUnwritten: string | null;
  /** Why they cannot have offsets, or `null`. */
  readonly whyFixed: string | null;
  /** What a gesture shows for the moment, one for each member. */
  previewed?: Offsets;
  readonly #deck: Deck;
  readonly #laidOut: Size;
  #endPreview: (() => void)[] = [];

  constructor(
    private readonly editor: Editor,
    readonly key: StepKey,
    elements: readonly Element[],
  ) {
    const deck = (this.#deck = editor.deckStore.deck);
    const step = stepOf(deck, key);
    const [root, shown] = [editor.stage.root, editor.stepElements.elementOf(key)];
    const indexes = elementIndexes(deck, step, shown);
    const tags = elementTags(deck, step);
    const stray = elements.find((element) => !indexes.has(element));
    const isMarkdown =
      rendersMarkdown(deck) && (hasClass(step, 'markdown') || stray?.parentElement?.closest('.markdown'));
    this.whyUnwritten =
      whyUneditable(deck, step) ?? (stray ? (isMarkdown ? MADE_BY_MARKDOWN : MADE_BY_SCRIPT) : null);

    const needs = elements.map((element) => this.whyUnwritten ?? findNeeds(root, shown, element));
    this.whyFixed = needs.find((each) => typeof each === 'string') ?? null;
    const giveBack = needs.map((each, at) =>
      lendStyle(elements[at]!, typeof each === 'string' ? {} : each.box),
    );
    const { boxes, size } = measureElements(root, shown, elements);
    for (const each of giveBack) each();
    this.#laidOut = size;
    this.members = elements.map((element, at) => {
      const index = indexes.get(element);
      return {
        element,
        index,
        box: boxes[at]!,
        needs: needs[at]!,
        style: tags[index!]?.attributes.style ?? '',
      };
    });
  }

  /** For the present camera, since the wheel can move that in the middle of a drag. */
  get space(): SlideSpace {
    const { scene, viewport } = this.editor;
    return new SlideSpace(scene.shape(this.key), this.#laidOut, viewport.projection);
  }

  /** Throws the reason where the source has no tags for them. */
  get indexes(): ElementIndex[] {
    if (this.whyUnwritten) throw new InputError(this.whyUnwritten);
    return this.members.map(({ index }) => index!);
  }

  /** The box around all of them, along the slide's axes. */
  get bounds(): Rectangle {
    return rectangleAround(this.members.flatMap(({ box }) => cornersInSlide(box).map(pointOf)));
  }

  /** One element's own box, turned as it is, or that around several. */
  get frame(): Frame {
    const [{ box }, second] = this.members as [Member, Member?];
    const [plane, rectangle] = second ? [IDENTITY, this.bounds] : [boxMatrix(box), box.rectangle];
    return { plane, rectangle, centre: apply(plane, centreOf(rectangle)) };
  }

  /** -1 for one element inside a mirrored one, whose `rotate` runs against the slide's; else 1. */
  get sense(): number {
    const [{ box }, second] = this.members as [Member, Member?];
    return second ? 1 : Math.sign(offsetAfter(box, { degrees: 1 }, 1).degrees - box.offset.degrees);
  }

  /** Gives itself, or throws the reason why they cannot have offsets. */
  movable(): this {
    if (this.whyFixed) throw new InputError(this.whyFixed);
    return this;
  }

  /** Shows offsets without changing the deck. Without any, it puts everything back. */
  preview(offsets?: Offsets): void {
    for (const end of this.#endPreview) end();
    this.previewed = offsets;
    this.#endPreview = (offsets ?? []).map((offset, at) =>
      lendStyle(this.members[at]!.element, this.#editsFor(this.members[at]!, offset)),
    );
  }

  deckWith(offsets: Offsets): Deck {
    const styles = this.movable().members.map(
      (member, at) => [member.index!, this.#editsFor(member, offsets[at]!)] as const,
    );
    return setElementStyles(this.#deck, this.key, new Map(styles));
  }

  #editsFor({ box, needs, style }: Member, offset: Offset): StyleEdits {
    const { contested, unstyled, box: boxing } = needs as Needs;
    const edits = Object.entries(offsetEdits(style, box.offset, offset, unstyled)).map(
      ([property, value]) => [
        property,
        value && contested.includes(property) ? `${value} !important` : value,
      ],
    );
    return { ...Object.fromEntries(edits), ...(edits.some(([, value]) => value) && boxing) };
  }
}
