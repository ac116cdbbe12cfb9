/**
 * Plays random input on the starter deck. It keeps its own account of what has been typed and where each slide belongs,
 * and compares the editor and the saved file with that.
 */
import type { Page } from '@playwright/test';
import { drag, editorSettled, offset, pointOn, savedHtml } from './editor';
import { press, pressSave, saveStatus } from './files';
import { expect } from './fixtures';
import { expectSamePoses, shownPoses } from './plain';
import { type Starter, stepIn } from './starter';

type Part = 'words' | 'notes' | 'html';
type FieldName = 'x' | 'duration' | 'timeline-duration';

/** A word that occurs nowhere else, and where it was typed. */
interface Token {
  word: string;
  id: string;
  part: Part;
  /** In HTML that cannot be applied. */
  isHeld?: boolean;
}

const BREAK = '</div>';
const LAYOUTS = ['Row', 'Column', 'Grid', 'Circle'];

/** Runs in a page. The words, the notes and the duration of each step of a file, or else of the page. */
function contentsOf(html?: string) {
  const source = html ? new DOMParser().parseFromString(html, 'text/html') : document;
  return [...source.querySelectorAll<HTMLElement>('#impress .step')].map((step) => ({
    id: step.id,
    text: step.textContent.replace(/\s+/g, ''),
    notes: step.querySelector('.notes')?.textContent ?? '',
    x: Number(step.dataset.x),
    durationMs: Number(step.dataset.duration ?? 0),
  }));
}

export class Monkey {
  readonly page: Page;
  private tokens: Token[] = [];
  private poses: any[] = [];
  private durationsMs = new Map<string, number>();
  /** The slides whose HTML is broken. */
  private broken = new Set<string>();
  /** Where further keys should go. */
  private caret?: { id: string; part: Part } | { id: string; field: FieldName; text: string };
  /** The poses from before a layout that is being previewed. */
  private beforePreview?: any[];
  private count = 0;

  constructor(private readonly starter: Starter) {
    this.page = starter.page;
  }

  /** Each move takes a random number. One that does not fit the moment does nothing. */
  readonly moves: Record<string, (dice: number) => Promise<unknown>> = {
    'type on a slide': async (dice) => {
      const id = await this.choose(dice);
      await this.page.keyboard.press('Enter');
      await this.typeToken(id, 'words');
    },
    'type notes': async (dice) => {
      const id = await this.choose(dice);
      await this.openTab('Notes');
      await this.starter.notes.press('ControlOrMeta+End');
      await this.typeToken(id, 'notes');
    },
    'type HTML': async (dice) => this.typeToken(await this.openHtml(dice), 'html'),
    'break HTML': async (dice) => {
      const id = await this.openHtml(dice);
      if (!this.broken.has(id)) {
        await this.page.keyboard.press('ControlOrMeta+Home');
        await this.page.keyboard.insertText(BREAK);
        await this.page.keyboard.press('ControlOrMeta+End');
      }
      this.broken.add(id);
      await this.typeToken(id, 'html');
    },
    'mend HTML': async () => {
      const [id] = this.broken;
      if (!id) return;
      await this.openHtml(this.slideIds.indexOf(id));
      await this.page.keyboard.press('ControlOrMeta+Home');
      for (let count = 0; count < BREAK.length; count++) await this.page.keyboard.press('Shift+ArrowRight');
      await this.page.keyboard.press('Delete');
      await this.page.keyboard.press('ControlOrMeta+End');
      this.broken.delete(id);
      for (const token of this.tokens) if (token.id === id) token.isHeld = false;
      this.caret = { id, part: 'html' };
    },
    'fill a field': async (dice) => {
      const id = await this.choose(dice);
      const field = (['x', 'duration', 'timeline-duration'] as const)[dice % 3];
      await this.openTab('Inspect');
      await this.starter.fill(field, String(1 + (dice % 9)));
      this.noteField(id, field, String(1 + (dice % 9)));
    },
    'go on typing': (dice) => this.goOnTyping(dice),
    drag: async (dice) => {
      const id = await this.choose(dice);
      await this.page.keyboard.press('Shift+2');
      await editorSettled(this.page);
      const grip = await pointOn(this.page, id);
      await drag(this.page, grip, offset(grip, 40, 25));
      await this.acceptMoveOf(id);
    },
    nudge: async (dice) => {
      const id = await this.choose(dice);
      await this.page.locator('impresario-canvas').press('ArrowDown');
      await this.acceptMoveOf(id);
    },
    'add a slide': async (dice) => {
      await this.choose(dice);
      await this.page.keyboard.press('n');
      await expect(this.page.locator('#impress .step')).toHaveCount(this.poses.length + 1);
      // A new slide may be opened for typing.
      if (await this.page.locator('.step[contenteditable=true]').count())
        await this.page.keyboard.press('Escape');
      this.beforePreview = undefined;
      this.poses = await shownPoses(this.page);
    },
    'preview a layout': async (dice) => {
      await this.openTab('Layout');
      await press(this.page, LAYOUTS[dice % LAYOUTS.length]);
      this.beforePreview ??= this.poses;
      this.poses = await shownPoses(this.page);
    },
    'select in the list': (dice) => this.choose(dice),
    'select in the timeline': async () => {
      const block = this.page.locator('impresario-track button.block:not(.joined, .narrow)').last();
      const number = /^Slide (\d+)/.exec((await block.getAttribute('aria-label'))!)![1];
      await block.click({ delay: 30 });
      this.caret = undefined;
      await expect(this.page.locator('impresario-timeline')).toContainText(`Duration of slide ${number}`);
    },
    'click the canvas': async () => {
      await this.page.mouse.click(270, 75);
      // The click may be on the slide that is being typed in, which moves the caret.
      if (await this.page.locator('.step[contenteditable=true]').count())
        await this.page.keyboard.press('Escape');
      this.caret = undefined;
    },
    'undo and redo': async (dice) => {
      await this.choose(dice);
      const undo = this.page.locator('impresario-toolbar').getByRole('button', { name: /^Undo/ });
      if (await undo.isDisabled()) return;
      await this.page.keyboard.press('ControlOrMeta+z');
      await this.page.keyboard.press('ControlOrMeta+y');
      this.beforePreview = undefined;
    },
    'type and undo': async (dice) => {
      await this.choose(dice);
      await this.page.keyboard.press('Enter');
      this.beforePreview = undefined;
      await this.page.keyboard.type(' Regret');
      await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('ControlOrMeta+z');
      expect(await savedHtml(this.page)).not.toContain('Regret');
    },
    save: async (dice) => {
      await this.save();
      await this.goOnTyping(dice);
    },
    present: async (dice) => {
      await this.choose(dice);
      await this.page.keyboard.press('e');
      this.dropPreview();
      await expect(this.page.locator('impresario-canvas')).toBeHidden();
      await this.page.keyboard.press('e');
      await editorSettled(this.page);
    },
    reload: async () => {
      const hasDraft = (await savedHtml(this.page)) !== this.starter.read() || this.broken.size > 0;
      await this.page.reload();
      await editorSettled(this.page);
      if (hasDraft) await press(this.page, 'Restore');
      this.caret = this.beforePreview = undefined;
    },
    'change the file': async (dice) => {
      const ids = this.slideIds.filter((id) =>
        stepIn(this.starter.read(), id).includes('<div class="notes">'),
      );
      const token: Token = { word: this.newWord(), id: ids[dice % ids.length], part: 'words' };
      await this.starter.rewrite((html) => {
        const step = stepIn(html, token.id);
        return html.replace(step, step.replace('<div class="notes">', `<p>${token.word}</p>\n        $&`));
      });
      this.tokens.push(token);
      await this.afterReload(dice);
    },
    'change the style sheet': async (dice) => {
      await this.starter.rewrite((css) => `${css}\n/* ${this.newWord()} */`, 'style.css');
      await this.afterReload(dice);
    },
  };

  async start(): Promise<void> {
    this.poses = await shownPoses(this.page);
  }

  /** Nothing that was typed is lost or misplaced, and the toolbar does not call it saved unless it is. */
  async check(): Promise<void> {
    await expect(async () => this.expectAllIn(await savedHtml(this.page))).toPass({ timeout: 15_000 });
    // A field's value does not move its slide until the field is left.
    if (!(this.caret && 'field' in this.caret)) expectSamePoses(await shownPoses(this.page), this.poses);
    if ((await saveStatus(this.page).textContent()) === 'Unsaved') return;
    expect([...this.broken]).toEqual([]);
    await this.expectAllIn(this.starter.read());
  }

  /** Mends all HTML, saves, and loads the file in plain impress.js. */
  async finish(plainUrl: string): Promise<void> {
    while (this.broken.size > 0) await this.moves['mend HTML'](0);
    await this.choose(0);
    await this.save();
    await this.check();
    const plain = await this.page.context().newPage();
    await plain.goto(plainUrl);
    expectSamePoses(await shownPoses(plain), await shownPoses(this.page));
    const textsOn = async (page: Page) =>
      (await page.evaluate(contentsOf, undefined)).map(({ id, text }) => [id, text]);
    expect(await textsOn(plain)).toEqual(await textsOn(this.page));
  }

  private get slideIds(): string[] {
    return this.poses.map(({ id }) => id).filter((id) => id !== 'overview');
  }

  private newWord(): string {
    return `w${++this.count}n`;
  }

  private async expectAllIn(html: string): Promise<void> {
    const steps = await this.page.evaluate(contentsOf, html);
    for (const { word, id, part } of this.tokens.filter(({ isHeld }) => !isHeld)) {
      const holders = steps.filter(({ text }) => text.includes(word));
      expect(
        holders.map((step) => [step.id, step.text.split(word).length - 1, step.notes.includes(word)]),
        word,
      ).toEqual([[id, 1, part === 'notes']]);
    }
    expect(steps.map(({ id, x, durationMs }) => [id, Math.round(x), durationMs])).toEqual(
      this.poses.map(({ id, x }) => [id, Math.round(x) + 0, this.durationsMs.get(id) ?? 0]),
    );
  }

  private async save(): Promise<void> {
    await pressSave(this.page);
    this.beforePreview = undefined;
    await expect(() => this.expectAllIn(this.starter.read())).toPass({ timeout: 15_000 });
    await expect(saveStatus(this.page)).toHaveText(this.broken.size > 0 ? 'Unsaved' : 'Saved');
    await expect(this.page.locator('impresario-toolbar [aria-busy=true]')).toHaveCount(0);
  }

  private async choose(dice: number): Promise<string> {
    const id = this.slideIds[dice % this.slideIds.length];
    await this.starter.choose(this.poses.findIndex((pose) => pose.id === id) + 1);
    this.caret = undefined;
    return id;
  }

  private async openTab(name: string): Promise<void> {
    await this.starter.openTab(name);
    this.caret = undefined;
    if (name !== 'Layout') this.dropPreview();
  }

  private dropPreview(): void {
    this.poses = this.beforePreview ?? this.poses;
    this.beforePreview = undefined;
  }

  private async openHtml(dice: number): Promise<string> {
    const id = await this.choose(dice);
    await this.openTab('HTML');
    await this.starter.code.press('ControlOrMeta+End');
    return id;
  }

  private async typeToken(id: string, part: Part): Promise<void> {
    const word = this.newWord();
    // The typo shows where Backspace goes.
    await this.page.keyboard.type(` ${word}x`);
    await this.page.keyboard.press('Backspace');
    this.tokens.push({ word, id, part, isHeld: part === 'html' && this.broken.has(id) });
    this.caret = { id, part };
    this.beforePreview = undefined;
  }

  private noteField(id: string, field: FieldName, text: string): void {
    this.caret = { id, field, text };
    if (field === 'x')
      this.poses = this.poses.map((pose) => (pose.id === id ? { ...pose, x: Number(text) } : pose));
    else this.durationsMs.set(id, Number(text) * 1000);
  }

  private async goOnTyping(dice: number): Promise<void> {
    const { caret } = this;
    if (caret && 'part' in caret) await this.typeToken(caret.id, caret.part);
    else if (caret && caret.text.length < 2) {
      await this.page.keyboard.type(String(dice % 10));
      this.noteField(caret.id, caret.field, caret.text + (dice % 10));
    }
  }

  private async afterReload(dice: number): Promise<void> {
    this.beforePreview = undefined;
    await this.goOnTyping(dice);
  }

  private async acceptMoveOf(id: string): Promise<void> {
    const moved = (await shownPoses(this.page)).find((pose) => pose.id === id);
    expect(moved).not.toEqual(this.poses.find((pose) => pose.id === id));
    this.poses = this.poses.map((pose) => (pose.id === id ? moved : pose));
    this.beforePreview = undefined;
  }
}
