/** What is drawn over the deck has a light edge under a dark line, or a strong colour, so that it shows on any deck. */
export const COLOURS = {
  accent: '#2f63e8',
  halo: '#ffffffb0',
  outline: '#6a7080c0',
  path: '#8b7cf6',
  guide: '#f0386b',
  badge: '#3d414b',
  locked: '#8a5600',
  grid: '#80808038',
  onMap: '#858b98c0',
  card: '#9aa0ac80',
} as const;
