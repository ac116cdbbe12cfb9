/** Typing and pasting in slides, with real keys and the real clipboard. */
import { expect, type Page } from '@playwright/test';
import { savedHtml, select } from './editor';

export async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
}

/** Runs in the page. Selects the first place where these words are; `|` in them puts a caret there instead. */
export function selectInPage(marked: string): void {
  const words = marked.replace('|', '');
  const texts = document.createTreeWalker(
    document.querySelector('[contenteditable=true].step')!,
    NodeFilter.SHOW_TEXT,
  );
  while (texts.nextNode() && !texts.currentNode.textContent!.includes(words));
  const [text, caret] = [texts.currentNode, marked.indexOf('|')];
  const at = text.textContent!.indexOf(words);
  getSelection()!.setBaseAndExtent(
    text,
    at + Math.max(caret, 0),
    text,
    at + (caret < 0 ? words.length : caret),
  );
}

/** Starts typing in a slide, at some words as `selectInPage` takes them. */
export async function typeAt(page: Page, marked: string, id = 'a'): Promise<void> {
  await select(page, id);
  await press(page, 'Enter');
  await page.evaluate(selectInPage, marked);
}

/** Runs in the page. Makes the next copy put this on the clipboard, as another program would. */
export function fillNextCopy(flavours: Record<string, string>): void {
  const fill = (event: ClipboardEvent) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    for (const [type, data] of Object.entries(flavours)) event.clipboardData!.setData(type, data);
  };
  addEventListener('copy', fill, { once: true, capture: true });
}

export async function pasteText(page: Page, text: string, html?: string): Promise<void> {
  await page.evaluate(fillNextCopy, { 'text/plain': text, ...(html && { 'text/html': html }) });
  await press(page, 'Mod+c', 'Mod+v');
}

/** Gives a check that finishes the typing, compares the file with `source` as changed so, and undoes that in one step. */
export function editsOf(page: Page, source: string) {
  return async (...changes: [string | RegExp, string][]) => {
    await press(page, 'Escape');
    const saved = await savedHtml(page);
    expect.soft(saved).toBe(changes.reduce((text, [old, wanted]) => text.replace(old, wanted), source));
    expect.soft(await page.locator('impresario-notices .bad + p').allTextContents()).toEqual([]);
    if (saved !== source) await press(page, 'Mod+z');
    expect(await savedHtml(page)).toBe(source);
  };
}

const wordItem = (level: number, marker: string, words: string, list = 0) =>
  `<p class=MsoListParagraphCxSpMiddle style='text-indent:-.25in;mso-list:l${list} level${level} lfo1'><![if !supportLists]><span
style='font-family:Symbol'><span style='mso-list:Ignore'>${marker}<span style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp;
</span></span></span><![endif]>${words}<o:p></o:p></p>\r\n\r\n`;

const webItem = (name: string, level: number, start: number, words: string) =>
  `<div class="ListContainerWrapper"><${name} role="list" ${name === 'ol' ? `start="${start}"` : ''}><li data-aria-posinset="${start}" data-aria-level="${level}" role="listitem" class="OutlineElement"><p class="Paragraph"><span class="TextRun"><span class="NormalTextRun">${words}</span></span><span class="EOP">&nbsp;</span></p></li></${name}></div>`;

const docsItem = (level: number, words: string) =>
  `<li dir="ltr" style="white-space:pre;" aria-level="${level}"><p dir="ltr" role="presentation"><span style="font-weight:400;white-space:pre-wrap;">${words}</span></p></li>`;

/** One outline, in the forms in which word processors copy it. */
export const OUTLINES = {
  Word: `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style><!-- p.MsoNormal {margin:0} --></style></head><body lang=EN-US>\r\n<!--StartFragment-->${
    wordItem(1, '·', 'Fruit') +
    wordItem(2, 'o', 'Fig') +
    wordItem(3, 'a.', 'Dried') +
    wordItem(1, '·', 'Nuts')
  }<p class=MsoNormal><o:p>&nbsp;</o:p></p>${wordItem(1, '3.', 'Third', 1) + wordItem(1, '4.', 'Fourth', 1)}<!--EndFragment--></body></html>`,
  'Word on the web': `<div>${webItem('ul', 1, 1, 'Fruit') + webItem('ul', 2, 1, 'Fig') + webItem('ol', 3, 1, 'Dried')}</div><div>${
    webItem('ul', 1, 2, 'Nuts') + webItem('ol', 1, 3, 'Third') + webItem('ol', 1, 4, 'Fourth')
  }<div class="OutlineElement"><p><span class="EOP">&nbsp;</span></p></div></div>`,
  'Google Docs': `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-1"><ul>${docsItem(1, 'Fruit')}<ul>${docsItem(2, 'Fig')}<ol>${docsItem(3, 'Dried')}</ol></ul>${docsItem(1, 'Nuts')}</ul><br><ol start="3">${docsItem(1, 'Third') + docsItem(1, 'Fourth')}</ol></b><br class="Apple-interchange-newline">`,
};

/** The outline as source in a slide. */
export const OUTLINE_SOURCE = `
    <ul>
      <li>Fruit
        <ul>
          <li>Fig
            <ol>
              <li>Dried</li>
            </ol>
          </li>
        </ul>
      </li>
      <li>Nuts</li>
    </ul>
    <ol start="3">
      <li>Third</li>
      <li>Fourth</li>
    </ol>`;

export const WRITTEN_SLIDE = `  <div id="a" class="step">
    <h1>Title</h1>
    <p>Read <a href="https://example.org/">the manual</a> or <strong>ask</strong> us <i class="icon"></i></p>
    <p></p>
    <ul>
      <li>Apple</li>
      <li>Pear</li>
      <li>Plum</li>
    </ul>
    <pre><code><span class="hljs-keyword">if</span> (ready) {
    <span class="hljs-title">start</span>
}</code></pre>
    <div class="notes">Say this</div>
  </div>`;

export const WRITTEN_CSS = '.step { font-size: 22px } .notes { display: none }';

/** Keys to press at some words, what to type among them, and what that changes in `WRITTEN_SLIDE`. */
type Case = [at: string, input: string[], ...changes: [string | RegExp, string][]];

/** An input that starts with a quote is typed. */
export const KEY_CASES: Record<string, Case[]> = {
  'code keeps its indentation': [
    [
      'start|',
      ['Enter', '"a  =  1', 'Enter', 'Enter', 'Tab', '"b'],
      ['start</span>', 'start</span>\n    a  =  1\n\n        b'],
    ],
    ['}|', ['Enter', '"end', 'Enter'], ['}</code>', '}\nend</code>']],
    ['sta|rt', ['Shift+Tab'], ['{\n    <span', '{\n<span']],
    ['|if', ['Shift+ArrowDown', 'Shift+End', 'Tab'], ['<code>', '<code>    '], ['{\n', '{\n    ']],
    ['|}', ['Backspace'], ['\n}</code>', '}</code>']],
    ['}|', ['ArrowDown', '"After'], ['</pre>', '</pre>\n    <p>After</p>']],
    [
      'Title|',
      ['Enter', 'Mod+Alt+c', '"a:', 'Enter', 'Tab', '"b'],
      ['</h1>', '</h1>\n    <pre><code>a:\n  b</code></pre>'],
    ],
  ],
  'Tab nests list items': [
    [
      'Pear|',
      ['Tab', '"s'],
      [/<\/li>\s*<li>Pear<\/li>/, '\n        <ul>\n          <li>Pears</li>\n        </ul>\n      </li>'],
    ],
    ['Pear|', ['Tab', 'Shift+Tab']],
    ['Apple|', ['Tab', 'Shift+Tab', '"s'], ['Apple', 'Apples']],
    [
      'Plum|',
      ['Enter', 'Tab', '"Red', 'Enter', '"Blue', 'Enter', 'Enter', '"Fig', 'Enter', 'Enter', '"Done'],
      [
        /Plum<\/li>\s*<\/ul>/,
        'Plum\n        <ul>\n          <li>Red</li>\n          <li>Blue</li>\n        </ul>\n      </li>\n      <li>Fig</li>\n    </ul>\n    <p>Done</p>',
      ],
    ],
    [
      '|Pear',
      ['Shift+ArrowDown', 'Shift+End', 'Tab', 'ArrowLeft', 'Shift+Tab'],
      [/<\/li>\s*<li>Plum<\/li>/, '\n        <ul>\n          <li>Plum</li>\n        </ul>\n      </li>'],
    ],
  ],
  'a retyped link stays a link': [
    ['the manual', ['"our new guide'], ['the manual', 'our new guide']],
    ['manual', ['"guide'], ['manual', 'guide']],
    ['the manual', ['Delete', '"docs'], ['the manual', 'docs']],
    ['manual|', [...Array<string>(10).fill('Backspace'), '"docs'], ['the manual', 'docs']],
    ['manual|', ['Mod+Backspace', '"book'], ['manual', 'book']],
    ['ask', ['Backspace', '"tell'], ['ask', 'tell']],
  ],
  'nothing empty is left but what the author wrote': [
    ['the manual', ['Backspace', 'Backspace'], [/ <a href.*<\/a>/, '']],
    ['Title|', ['Enter', 'Enter', '"Words ', 'Shift+Enter', 'Enter'], ['</h1>', '</h1>\n    <p>Words</p>']],
    ['Pear', ['Backspace'], ['\n      <li>Pear</li>', '']],
    ['Pear|', ['Enter', 'Tab']],
    ['Title', ['Delete'], ['\n    <h1>Title</h1>', '']],
    ['Title|', ['Enter', 'Mod+b', '"x', 'Backspace']],
  ],
};
