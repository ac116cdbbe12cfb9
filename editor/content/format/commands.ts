import type { Icon } from '../../ui/icons';
import type { Alignment } from './blocks';
import type { Formatter, ToggledMark } from './formatter';

/** A switch of the formatting bar. */
export interface FormatCommand {
  readonly label: string;
  readonly icon: Icon;
  readonly key: string;
  isOn(formatter: Formatter): boolean;
  run(formatter: Formatter): void;
}

const mark = (name: ToggledMark, label: string, key: string, icon: Icon): FormatCommand => ({
  label,
  key,
  icon,
  isOn: (formatter) => formatter.has(name),
  run: (formatter) => formatter.toggle(name),
});

const heading = (level: number, digit: string): FormatCommand => ({
  label: `Heading ${level}`,
  key: `Mod+Alt+${level}`,
  icon: `M3 5v14M12 5v14M3 12h9${digit}`,
  isOn: (formatter) => formatter.isIn(`h${level}`),
  run: (formatter) => formatter.toggleHeading(`h${level}`),
});

const list = (name: 'ul' | 'ol', label: string, key: string, icon: Icon): FormatCommand => ({
  label,
  key,
  icon,
  isOn: (formatter) => formatter.isIn(name),
  run: (formatter) => formatter.toggleList(name),
});

const align = (alignment: Alignment, side: string, key: string, icon: Icon): FormatCommand => ({
  label: `Align text ${side}`,
  key,
  icon,
  isOn: (formatter) => formatter.isAligned(alignment),
  run: (formatter) => formatter.align(alignment),
});

export const MARK_COMMANDS = [
  mark('bold', 'Bold', 'Mod+B', 'M7 5h6a3.5 3.5 0 0 1 0 7H7zM7 12h7a3.5 3.5 0 0 1 0 7H7z'),
  mark('italic', 'Italic', 'Mod+I', 'M10 5h8M6 19h8M14 5l-4 14'),
  mark('code', 'Code', 'Mod+E', 'code'),
];

/** In groups, with a line between. */
export const BLOCK_COMMANDS = [
  [
    heading(1, 'M17 13l2.5-2v8'),
    heading(2, 'M16.5 13a2.3 2.3 0 1 1 4 1.6L16.5 19h5'),
    heading(3, 'M16.5 11H21l-2.5 3a2.5 2.5 0 1 1-2 4'),
  ],
  [
    list('ul', 'Bulleted list', 'Mod+Shift+8', 'list'),
    list(
      'ol',
      'Numbered list',
      'Mod+Shift+7',
      'M11 6h9M11 12h9M11 18h9M4 5l1.5-1v6M3.5 15a1.6 1.6 0 1 1 3 1l-3 4H7',
    ),
    {
      label: 'Code block',
      key: 'Mod+Alt+C',
      icon: 'M4 5h16v14H4zM10 9.5L7.5 12l2.5 2.5M14 9.5l2.5 2.5-2.5 2.5',
      isOn: (formatter) => formatter.isIn('pre'),
      run: (formatter) => formatter.toggleCodeBlock(),
    } satisfies FormatCommand,
  ],
  [
    align('left', 'left', 'Mod+Shift+L', 'M4 6h16M4 12h10M4 18h13'),
    align('center', 'centre', 'Mod+Shift+E', 'M4 6h16M7 12h10M5.5 18h13'),
    align('right', 'right', 'Mod+Shift+R', 'M4 6h16M10 12h10M7 18h13'),
  ],
];

export const FORMAT_COMMANDS = [...MARK_COMMANDS, ...BLOCK_COMMANDS.flat()];
