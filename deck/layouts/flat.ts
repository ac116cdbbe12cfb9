import { centres, envelope, groupsOf, largest, type Layout, type Spot } from './layout';

/** A browser's transforms are too coarse to show a slide that is shrunk much further. */
const DEEPEST_ZOOM = 1000;
/** How far inside its corner a slide holds the next one, as a share of its shorter side. */
const ZOOM_INSET = 0.05;

export const row: Layout = {
  label: 'Row',
  description: 'Left to right',
  settings: ['gap', 'sameScale'],
  place: (sizes, { gap }) =>
    centres(
      sizes.map(({ width }) => width),
      gap,
    ).map((x) => ({ x })),
};

export const column: Layout = {
  label: 'Column',
  description: 'Top to bottom',
  settings: ['gap', 'sameScale'],
  place: (sizes, { gap }) =>
    centres(
      sizes.map(({ height }) => height),
      gap,
    ).map((y) => ({ y })),
};

export const grid: Layout = {
  label: 'Grid',
  description: 'Rows and columns',
  settings: ['gap', 'columns', 'snake', 'sameScale'],
  place(sizes, { gap, columns, snake }) {
    const count = Math.min(columns || Math.ceil(Math.sqrt(sizes.length)), sizes.length);
    const rowOf = (index: number): number => Math.floor(index / count);
    const columnOf = (index: number): number =>
      snake && rowOf(index) % 2 ? count - 1 - (index % count) : index % count;
    const widths = new Array<number>(count).fill(0);
    sizes.forEach(
      ({ width }, index) => (widths[columnOf(index)] = largest([widths[columnOf(index)]!, width])),
    );
    const across = centres(widths, gap);
    const down = centres(
      groupsOf(sizes, count).map((group) => envelope(group).height),
      gap,
    );
    return sizes.map((_, index) => ({ x: across[columnOf(index)], y: down[rowOf(index)] }));
  },
};

export const zoomIn: Layout = {
  label: 'Zoom in',
  description: 'Each slide small, in a corner of the one before',
  settings: ['ratio', 'levels', 'gap'],
  place(sizes, { ratio, levels, gap }) {
    const dives = groupsOf(
      sizes,
      Math.min(levels, 1 + Math.floor(Math.log(DEEPEST_ZOOM) / Math.log(ratio) + 1e-9)),
    );
    const starts = centres(
      dives.map(([outermost]) => outermost!.width),
      gap,
    );
    return dives.flatMap((dive, index) => {
      let outer = { ...dive[0]!, x: starts[index]!, y: 0 };
      return dive.map(({ width, height }, level): Spot => {
        if (level === 0) return { x: outer.x };
        const scale = Math.min(outer.width / width, outer.height / height) / ratio;
        const inset = Math.min(outer.width, outer.height) * ZOOM_INSET;
        outer = {
          x: outer.x + (outer.width - width * scale) / 2 - inset,
          y: outer.y + (outer.height - height * scale) / 2 - inset,
          width: width * scale,
          height: height * scale,
        };
        return { x: outer.x, y: outer.y, scale };
      });
    });
  },
};
