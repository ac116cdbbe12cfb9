import type { Slide } from '../markdown/slide';
import { isBlank } from '../markdown/tree';
import { SLIDE_SIZE } from './fit';

export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

const CELL = { width: SLIDE_SIZE.width + 200, height: SLIDE_SIZE.height + 225 };
/** Between sections, in cells. */
const SECTION_GAP = 1;
const LEAD_SCALE = 2;

/** Marks the slides that open a section: those that say so, and those with little but a title. */
export function markLeads(slides: readonly Slide[]): Slide[] {
  const namesOf = ({ body }: Slide): string[] =>
    body.childNodes.filter((node) => !isBlank(node)).map(({ nodeName }) => nodeName);
  const usesTwoLevels = slides.some((slide) => namesOf(slide)[0] === 'h2');
  return slides.map((slide, index) => {
    const [first, ...rest] = namesOf(slide);
    const isBrief = rest.length <= 2 && rest.every((name) => /^(p|h[2-6])$/.test(name));
    const isTitle = first === 'h1' && (rest.length === 0 || (isBrief && (usesTwoLevels || index === 0)));
    return { ...slide, isLead: slide.isLead || isTitle };
  });
}

/** The slides' indexes by section. Where most slides start with a lower heading, every top one opens a section. */
function sectionsOf(slides: readonly Slide[]): number[][] {
  const headings = slides.map(({ body }) => body.childNodes.find((node) => !isBlank(node)));
  const isTop = (index: number): boolean =>
    headings[index]?.nodeName === 'h1' && headings[index] !== headings[index - 1];
  const topsOpen =
    headings.some((heading) => heading?.nodeName === 'h2') &&
    slides.filter((_slide, index) => isTop(index)).length <= slides.length / 2 + 1;
  const sections: number[][] = [];
  slides.forEach(({ isLead }, index) => {
    if (isLead || index === 0 || (topsOpen && isTop(index))) sections.push([]);
    sections.at(-1)!.push(index);
  });
  return sections;
}

/** Each section is a block, with its title large at the top and its slides in rows below. The blocks stand in rows. */
export function placeSections(slides: readonly Slide[]): Spot[] {
  const blocks = sectionsOf(slides).map((indexes) => {
    const leadCells = slides[indexes[0]!]!.isLead ? LEAD_SCALE : 0;
    const count = indexes.length - Math.sign(leadCells);
    const columns = Math.max(LEAD_SCALE, Math.ceil(Math.sqrt(count)));
    return { indexes, leadCells, columns, rows: leadCells + Math.ceil(count / columns) };
  });
  const area = blocks.reduce(
    (total, { columns, rows }) => total + (columns + SECTION_GAP) * (rows + SECTION_GAP),
    0,
  );
  const mostColumns = Math.sqrt(area) * 1.4;
  const spots: Spot[] = [];
  const corner = { column: 0, row: 0, nextRow: 0 };
  for (const { indexes, leadCells, columns, rows } of blocks) {
    if (corner.column > 0 && corner.column + columns > mostColumns)
      Object.assign(corner, { column: 0, row: corner.nextRow });
    const put = (column: number, row: number, scale: number): unknown =>
      spots.push({
        x: (corner.column + column - 0.5) * CELL.width,
        y: (corner.row + row - 0.5) * CELL.height,
        scale,
      });
    if (leadCells) put((columns - 1) / 2, (leadCells - 1) / 2, LEAD_SCALE);
    for (let at = 0; at < indexes.length - Math.sign(leadCells); at++)
      put(at % columns, leadCells + Math.floor(at / columns), 1);
    corner.column += columns + SECTION_GAP;
    corner.nextRow = Math.max(corner.nextRow, corner.row + rows + SECTION_GAP);
  }
  return spots;
}
