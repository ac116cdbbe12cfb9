/** The deck that `impresario new` writes, under `impresario edit`, and the ways in which a person gets at its parts. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { impresario } from './command';
import { test as base } from './edit-command';
import { visit } from './files';
import { expect } from './fixtures';

export class Starter {
  constructor(
    readonly page: Page,
    readonly url: string,
    private readonly folder: string,
  ) {}

  read(name = 'index.html'): string {
    return readFileSync(`${this.folder}/${name}`, 'utf8');
  }

  /** Changes a file as a text editor does, and waits until the editor has loaded the page again. */
  async rewrite(change: (text: string) => string, name = 'index.html'): Promise<void> {
    await this.reloadsAfter(() => this.write(change, name));
  }

  write(change: (text: string) => string, name = 'index.html'): void {
    writeFileSync(`${this.folder}/scratch~`, change(this.read(name)));
    renameSync(`${this.folder}/scratch~`, `${this.folder}/${name}`);
  }

  /** A reload waits for typing to end, so this asks for it where the editor offers that. */
  async reloadsAfter(cause: () => unknown): Promise<void> {
    const { page } = this;
    const loaded = page.waitForEvent('load', { timeout: 30_000 });
    const button = page.getByRole('button', { name: 'Load it now' });
    let hasLoaded = false;
    void loaded.then(
      () => (hasLoaded = true),
      () => {},
    );
    await cause();
    await expect
      .poll(async () => hasLoaded || (await button.isVisible().catch(() => false)), { intervals: [50] })
      .toBe(true);
    if (!hasLoaded) await button.click({ timeout: 10_000 }).catch(() => {});
    await loaded;
    await page.evaluate(() => (window as any).ImpressJS.ready);
  }

  /** Clicks a slide in the list. The first is number 1. */
  async choose(number: number): Promise<void> {
    const row = this.page.getByRole('listbox', { name: 'Slides' }).locator(`[aria-posinset="${number}"]`);
    // The list draws only the rows that are near those in view.
    if (!(await row.isVisible())) {
      await this.page.mouse.move(100, 300);
      for (const way of [-2000, 300, 300, 300, 300, 300]) {
        await this.page.mouse.wheel(0, way);
        await this.page.evaluate(
          () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
        );
        if (await row.isVisible()) break;
      }
    }
    await row.click();
  }

  /** Starts typing at the end of a slide's first words. */
  async startTyping(number: number): Promise<void> {
    await this.choose(number);
    await this.page.keyboard.press('Enter');
    await expect(this.page.locator('.step[contenteditable=true]')).toBeFocused();
  }

  openTab(name: string): Promise<void> {
    return this.page.getByRole('tab', { name }).click();
  }

  field(name: string) {
    return this.page.locator(`impresario-editor input[name="${name}"]`);
  }

  get code() {
    return this.page.getByRole('textbox', { name: 'HTML of the slide' });
  }

  get notes() {
    return this.page.getByRole('textbox', { name: 'Notes' });
  }

  /** Selects a field's text and types over it, without Enter. */
  async fill(name: string, text: string): Promise<void> {
    await this.field(name).click();
    await this.page.keyboard.press('ControlOrMeta+a');
    await (text ? this.page.keyboard.type(text) : this.page.keyboard.press('Delete'));
  }
}

/** A step's markup in the starter's source, from its start tag to the next step's. */
export function stepIn(html: string, id: string): string {
  return new RegExp(`<div [^>]*\\bid="${id}"[^]*?(?=<div [^>]*class="step|<script)`).exec(html)?.[0] ?? '';
}

/** The usual `test`, with the editor open on a `starter`. The browser's question before leaving is answered with yes. */
export const test = base.extend<{ starter: Starter }>({
  starter: async ({ edit, page, site }, use) => {
    expect((await impresario(['new', site.path('talk')])).status).toBe(0);
    const { url } = await edit('talk/index.html');
    const errors: Error[] = [];
    page.on('dialog', (dialog) => dialog.accept());
    page.on('pageerror', (error) => errors.push(error));
    await visit(page, url);
    await use(new Starter(page, url, site.path('talk')));
    expect(errors).toEqual([]);
  },
});
