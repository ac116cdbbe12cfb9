import base from './base.css?raw';
import night from './night.css?raw';
import paper from './paper.css?raw';
import poster from './poster.css?raw';

/** The first is the default. */
export const THEMES = ['paper', 'night', 'poster'] as const;

/** A deck's whole style sheet: the theme's colours and fonts, then the rules that use them. */
export function styleSheet(theme: (typeof THEMES)[number]): string {
  return `${{ paper, night, poster }[theme]}\n${base}`;
}
