import { readAssignments } from '../../deck/fields/assign';
import { InputError } from '../../deck/input-error';
import { type Deck, findStep, setAttributes, setPoses, type Step, stepTitle } from '../../deck/model/deck';
import { setPosesWithFollowers } from '../../deck/model/follow';
import { saveBytes, saveText } from '../../deck/model/save';
import { tidy } from '../../deck/numbers';
import { changePose, NUMBER_FIELDS, type Pose } from '../../deck/placement/pose';
import { applySheet, movedNote, sheetOf } from '../../deck/timing/cue-sheet/apply';
import { timingOf } from '../../deck/timing/source-timeline';
import { readSheetFile } from '../../host/files/cue-sheet';
import { type DeckFile, readDeck, replaceDeck } from '../../host/files/read-deck';
import { writeFileAtomic } from '../../host/files/write-file';
import { arranged } from './arrange';
import type { ArrangeOptions, MoveOptions, OpenedDeck, OpenOptions, SheetOptions } from './options';
import { sheetFormat } from './sheet-options';

/** Enough to keep any value that was written, and few enough to hide the noise of adding up offsets. */
const LISTED_DECIMALS = 9;

export class EditedDeck implements OpenedDeck {
  private deck: Deck;
  private readonly appliedSheets = new Set<string>();
  private readonly warn = (warning: string): void => void this.warnings.push(warning);

  private constructor(
    private file: DeckFile,
    readonly warnings: string[],
  ) {
    this.deck = file.deck;
  }

  static async open(argument: string, options: OpenOptions): Promise<EditedDeck> {
    const warnings: string[] = [];
    const file = await readDeck(argument, options, (warning) => warnings.push(warning));
    file.location.archive?.close();
    return new EditedDeck(file, warnings);
  }

  steps(): ReturnType<OpenedDeck['steps']> {
    return this.deck.steps.map(({ id, pose }, index) => ({
      ...{ id, index, ...pose },
      ...Object.fromEntries(NUMBER_FIELDS.map((field) => [field, tidy(pose[field], LISTED_DECIMALS)])),
    }));
  }

  outline(): ReturnType<OpenedDeck['outline']> {
    const { deck } = this;
    return deck.steps.map((step) => ({
      id: step.id,
      title: stepTitle(deck, step),
      line: step.tag?.line ?? null,
    }));
  }

  update(reference: string | number, change: Partial<Pose>, options: MoveOptions = {}): void {
    this.deck = this.moved(this.find(reference), change, options);
  }

  set(reference: string | number, fields: Record<string, string | number>, options: MoveOptions = {}): void {
    const step = this.find(reference);
    const { change, edits } = readAssignments(this.deck, fields, this.warn);
    this.deck = setAttributes(this.moved(step, change, options), new Map([[step.key, edits]]));
  }

  arrange(layout: string, options: ArrangeOptions = {}): void {
    this.deck = arranged(this.deck, layout, options, this.warn);
  }

  async apply(sheetPath: string, options: SheetOptions = {}): Promise<string> {
    const values = await readSheetFile(sheetPath, timingOf(this.deck), this.warn, {
      columns: sheetFormat(options).columns,
      location: this.file.location,
      mayBeApplied: this.appliedSheets.has(sheetPath),
    });
    const applied = applySheet(this.deck, values);
    const note = movedNote(values, applied);
    if (note) this.warn(note);
    this.deck = applied.deck;
    this.appliedSheets.add(sheetPath);
    return applied.summary;
  }

  cueSheet(options: SheetOptions = {}): string {
    return sheetOf(this.deck, sheetFormat(options));
  }

  html(): string {
    return this.deck.codec.readable(saveText(this.deck));
  }

  bytes(): Uint8Array {
    return saveBytes(this.deck);
  }

  async save(path?: string): Promise<void> {
    const saved = Buffer.from(this.bytes());
    const { location } = this.file;
    if (path === undefined) await replaceDeck(this.file, saved);
    else await writeFileAtomic(path, saved);
    // `path` may have been the deck's own.
    if (path === undefined || (await location.read().catch(() => undefined))?.equals(saved))
      this.file = { ...this.file, bytes: saved };
  }

  private find(reference: string | number): Step {
    if (typeof reference === 'string') return findStep(this.deck, reference);
    const step = typeof reference === 'number' ? this.deck.steps[reference] : undefined;
    if (!step) throw new InputError(`${this.deck.name}: no step has the index ${String(reference)}`);
    return step;
  }

  private moved({ key, pose }: Step, change: Partial<Pose>, { follow }: MoveOptions): Deck {
    const poses = new Map([[key, changePose(pose, change, this.deck.release.plugins)]]);
    return (follow ? setPosesWithFollowers : setPoses)(this.deck, poses);
  }
}
