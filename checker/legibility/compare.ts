/** Judges texts by two pictures of their slide: one as it is, and one without its letters. */
import { areaOf } from '../measure/geometry';
import { contrastOf, hueDistance, Pixels } from './pixels';
import { type Piece, piecesOf, type ShownText } from './texts';

/** Gives a PNG of the window, in Base64. */
export type TakePicture = () => Promise<string>;

/** #ddd on white is just below this. Very large letters can be read at less. */
const LEAST_CONTRAST = 1.38;
const LEAST_CONTRAST_IF_HUGE = 1.15;
const HUGE_PIECE_PX = 80;
/** Yellow on white is below this. */
const LEAST_HUE_DISTANCE = 80;
/** The thinnest letters cover about twice this share of their box. */
const LEAST_INKED_SHARE = 0.025;
/** So many pieces in a row are a word or two. */
const LEAST_RUN = 3;

const OWN = ':is(.step.active, .step.active *)';
const STILL = `${OWN} { transition: none !important }`;
/** A shadow or an outline can be what makes letters readable, so those go too. */
const NO_LETTERS = `@layer {
  ${OWN} { -webkit-text-fill-color: transparent !important; -webkit-text-stroke-color: transparent !important;
    text-shadow: none !important }
  ${OWN}:is(text, tspan, textPath) { fill: transparent !important; stroke: transparent !important }
}`;

/** Runs `work` with more rules in force, and leaves no trace of them. */
export async function withRules<Result>(
  rules: string,
  work: () => Promise<Result> | Result,
): Promise<Result> {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rules);
  document.adoptedStyleSheets.push(sheet);
  try {
    return await work();
  } finally {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((each) => each !== sheet);
    document.documentElement.getBoundingClientRect();
  }
}

/** The elements whose background is the colour of these letters. */
function letterBackgrounds(texts: ShownText[]): Set<Element> {
  const found = new Set<Element>();
  for (const { element } of texts) {
    for (let at: Element | null = element; at; at = at.parentElement)
      if (getComputedStyle(at).backgroundClip.includes('text')) found.add(at);
  }
  return found;
}

async function pictureWithout(texts: ShownText[], takePicture: TakePicture): Promise<string> {
  const bare = { backgroundImage: ['none', 'none'], backgroundColor: ['transparent', 'transparent'] };
  const overrides = [...letterBackgrounds(texts)].map((element) => element.animate(bare, { fill: 'both' }));
  try {
    return await withRules(STILL, () => withRules(NO_LETTERS, takePicture));
  } finally {
    for (const override of overrides) override.cancel();
  }
}

function standsOut({ box }: Piece, shown: Pixels, bare: Pixels): boolean {
  const least = box.height > HUGE_PIECE_PX ? LEAST_CONTRAST_IF_HUGE : LEAST_CONTRAST;
  return shown.has(Math.ceil(LEAST_INKED_SHARE * areaOf(box)), box, (x, y) => {
    const [ink, behind] = [shown.at(x, y), bare.at(x, y)];
    return contrastOf(ink, behind) >= least || hueDistance(ink, behind) >= LEAST_HUE_DISTANCE;
  });
}

export interface LostText {
  readonly text: ShownText;
  /** The first piece of the longest run that cannot be read. */
  readonly piece: Piece;
}

/** The texts of which most, or a few words in a row, cannot be told from what is behind them. */
export async function findLostTexts(texts: ShownText[], takePicture: TakePicture): Promise<LostText[]> {
  const pieces = texts.map(piecesOf);
  const pictures = [await takePicture(), await pictureWithout(texts, takePicture)];
  const [shown, bare] = await Promise.all(pictures.map((picture) => Pixels.decode(picture)));
  return texts.flatMap((text, index) => {
    let run: Piece[] = [];
    let longest = run;
    for (const piece of pieces[index]!) {
      if (standsOut(piece, shown!, bare!)) run = [];
      else if (run.push(piece) > longest.length) longest = run;
    }
    const isLost = longest.length >= LEAST_RUN || longest.length > pieces[index]!.length / 2;
    return isLost ? { text, piece: longest[0]! } : [];
  });
}
