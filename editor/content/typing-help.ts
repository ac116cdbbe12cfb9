/** The keys that work only while typing on a slide, as the help lists them. */
export const TYPING_HELP = [
  ['Type in a slide’s words', 'Double-click them'],
  ['Nest an item, or indent code; back', 'Tab; Shift+Tab'],
  ['Go to the next cell of a table; back', 'Tab; Shift+Tab'],
  ['Go to the formatting bar', 'Alt+F10; Tab outside lists, code and tables'],
  ['Finish', 'Esc'],
] as const;
