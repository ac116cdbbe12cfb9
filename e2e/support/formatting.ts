import fc from 'fast-check';

/** A slide with paragraphs of every kind, spelled as people do. */
export const MIXED_SLIDE = `  <div id="a" class="step">
    <h1 id="head">Caf&eacute; <small>au lait</small></h1>
    <!-- why -->
    <p class='lead' style="margin:0">One <b>two <i>three</i></b> <a href="#/a">four five</a><br>six
    <p>
      Seven <span style="color: red">eight nine</span> ten
    </p>
    <ul>
      <li class="substep">Apple pie
      <li>Pear <ol><li>green</li><li>ripe</li></ol></li>
    </ul>
    Loose words
    <div class="box">Boxed <code>some code</code></div>
    <div class="notes">Say this</div>
  </div>`;

export const MIXED_CSS = '.step { font-size: 18px } .notes { display: none }';

const KEYS = ['b', 'b', 'i', 'e', 'Alt+2', 'Alt+1', 'Shift+8', 'Shift+7', 'Shift+E', 'Shift+R'];

/** Where a selection starts among the slide's letters, how many it has, and the keys that are pressed with Mod. */
export const formattingRounds = (count: number, seed: number) =>
  fc.sample(
    fc.tuple(
      fc.nat(90),
      fc.constantFrom(0, 3, 9, 25, 90),
      fc.array(fc.constantFrom(...KEYS), { minLength: 1, maxLength: 3 }),
    ),
    { numRuns: count, seed },
  );

/** Runs in the page. */
export function selectLetters([from, count]: readonly [number, number]): void {
  const texts = document.createTreeWalker(document.getElementById('a')!, NodeFilter.SHOW_TEXT);
  const letters: [Node, number][] = [];
  while (texts.nextNode()) {
    const text = texts.currentNode as Text;
    if (!text.parentElement!.matches('.notes'))
      for (const { index } of text.data.matchAll(/\S/g)) letters.push([text, index]);
  }
  const start = letters[from % letters.length]!;
  const [text, last] = letters[Math.min((from % letters.length) + count, letters.length) - 1] ?? start;
  getSelection()!.setBaseAndExtent(...start, ...(count ? ([text, last + 1] as const) : start));
}

/** Runs in the page. Each letter of the slide with the tags around it: as shown, or as a browser reads this file. */
export function lettersOf(file?: string): string[] {
  const step = (file ? new DOMParser().parseFromString(file, 'text/html') : document).getElementById('a')!;
  const texts = step.ownerDocument.createTreeWalker(step, NodeFilter.SHOW_TEXT);
  const letters: string[] = [];
  while (texts.nextNode()) {
    let path = '';
    for (let each = texts.currentNode.parentElement!; each !== step; each = each.parentElement!)
      path += ` ${each.localName}${each.style.textAlign}${each.style.color}`;
    for (const letter of texts.currentNode.textContent!.match(/\S/g) ?? []) letters.push(letter + path);
  }
  return letters;
}
