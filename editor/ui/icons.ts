import { html, type TemplateResult } from 'lit';

const BOX = 'M4 5h16v14H4z';
const RING = 'M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0';

/** Outlines on a 24 × 24 grid. */
const PATHS = {
  logo: 'M3 9l9-3 3 9-9 3zM15 4h6v6',
  undo: 'M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3',
  redo: 'M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3',
  close: 'M6 6l12 12M18 6 6 18',
  check: 'M5 13l4 4L19 7',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  more: 'M6 12h.1M12 12h.1M18 12h.1',
  down: 'M7 10l5 5 5-5',
  search: 'M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0M15.2 15.2 20 20',
  alone: 'M4 9h11v11H4zM9 5V4h1M14 4h1M19 4h1v1M20 9v1M20 14v1h-1',
  help: `${RING}M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 1-1 1.7M12 17h.1`,
  warning: 'M12 4 2.5 20h19zM12 10v4M12 17h.1',
  lock: 'M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3',
  play: 'M8 5v14l11-7z',
  pause: 'M8 5v14M16 5v14',
  stop: 'M6 6h12v12H6z',
  record: `${RING}M15 12a3 3 0 1 1-6 0 3 3 0 0 1 6 0`,
  clock: `${RING}M12 7v5l3 2`,
  audio: 'M4 10v4M8 6v12M12 9v6M16 4v16M20 10v4',
  edit: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  text: 'M5 7V5h14v2M12 5v14M9 19h6',
  code: 'M8 7l-5 5 5 5M16 7l5 5-5 5',
  save: 'M5 4h11l3 3v13H5zM8 4v5h7V4M8 20v-7h8v7',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  upload: 'M12 16V5M7 9l5-5 5 5M5 20h14',
  file: 'M6 3h8l5 5v13H6zM14 3v5h5',
  image: `${BOX}M4 16l5-5 4 4 2-2 5 5M15.5 9h.1`,
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  table: `${BOX}M4 10h16M10 5v14`,
  pin: 'M9 4h6l-1 6 3 4H7l3-4zM12 14v7',
  list: 'M9 6h11M9 12h11M9 18h11M4.5 6h.1M4.5 12h.1M4.5 18h.1',
  sliders: 'M4 8h9M17 8h3M4 16h3M11 16h9M15 5v6M9 13v6',
  layout: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z',
  grid: 'M4 9h16M4 15h16M9 4v16M15 4v16',
  magnet: 'M5 4v8a7 7 0 0 0 14 0V4h-4v8a3 3 0 0 1-6 0V4zM5 8h4M15 8h4',
  link: 'M10 14l4-4M8.5 11.5 6 14a2.8 2.8 0 0 0 4 4l2.5-2.5M15.5 12.5 18 10a2.8 2.8 0 0 0-4-4l-2.5 2.5',
  path: 'M5 19l5-9 5 5 4-10M15 6l4-1 2 4',
  fit: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  focus: 'M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M9 9h6v6H9z',
  eye: 'M2 12c5-9 15-9 20 0-5 9-15 9-20 0M14.5 12a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0',
  camera: 'M3 8h4l2-3h6l2 3h4v11H3zM15 13a3 3 0 1 1-6 0 3 3 0 0 1 6 0',
  cube: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  front: 'M4 8h12v12H4zM4 8l4-4h12v12l-4 4M8 12h4v4H8z',
  top: 'M4 20V10l5-6h11v10l-5 6zM4 10h11l5-6M15 10v10M10 7h4',
  side: 'M3 20V8l6-4h12v12l-7 4zM3 8h11l7-4M14 8v12M17.5 10v4',
  left: `${BOX}M9 5v14`,
  right: `${BOX}M15 5v14`,
  bottom: `${BOX}M4 14h16`,
  move: 'M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3',
  rotate: 'M19 12a7 7 0 1 1-2.5-5.4M17 3v4h-4',
  tilt: 'M9 19c-3-4-3-14 3-15s6 11 2 16M5 17l4 2 1-4',
  turn: 'M19 15c4-3 1-7-7-7S1 12 5 14s6 2 9 2M11 13l3 3-3 3',
  depth: 'M5 19 19 5M5 12v7h7M15 5h4v4',
  alignLeft: 'M4 4v16M8 7h12v3H8zM8 14h7v3H8z',
  alignCentre: 'M12 3v4M12 10v4M12 17v4M5 7h14v3H5zM8 14h8v3H8z',
  alignRight: 'M20 4v16M4 7h12v3H4zM9 14h7v3H9z',
  alignTop: 'M4 4h16M7 8h3v12H7zM14 8h3v7h-3z',
  alignMiddle: 'M3 12h4M10 12h4M17 12h4M7 5h3v14H7zM14 8h3v8h-3z',
  alignBottom: 'M4 20h16M7 4h3v12H7zM14 9h3v7h-3z',
  spreadAcross: 'M4 4v16M20 4v16M10 8h4v8h-4z',
  spreadDown: 'M4 4h16M4 20h16M8 10h8v4H8z',
} as const;

/** A name from the set, or path data on the same grid. */
export type Icon = keyof typeof PATHS | `M${string}`;

export function icon(which: Icon): TemplateResult {
  const data: string = PATHS[which as keyof typeof PATHS] ?? which;
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${data} /></svg>`;
}
