import { Signal } from '../events/signal';

export interface Preferences {
  readonly theme: 'system' | 'light' | 'dark';
  readonly snaps: boolean;
  readonly showsGrid: boolean;
  readonly gridSize: number;
  readonly showsPath: boolean;
  readonly showsSmallMap: boolean;
  /** The pace at which notes are taken to be spoken. */
  readonly wordsPerMinute: number;
  /** The sizes that panels were dragged to, by side or by a panel's id. */
  readonly panelSizes: Readonly<Record<string, number>>;
  /** Steps that hang on a moved one go along. It changes what a drag means, so each visit starts without. */
  readonly laterFollow: boolean;
}

const STORAGE_KEY = 'impresario.preferences';
export const DEFAULT_PREFERENCES: Preferences = {
  theme: 'system',
  snaps: true,
  showsGrid: false,
  gridSize: 100,
  showsPath: true,
  showsSmallMap: true,
  wordsPerMinute: 150,
  panelSizes: {},
  laterFollow: false,
};

function stored(): Partial<Preferences> {
  try {
    const entries = Object.entries(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}'));
    return Object.fromEntries(
      entries.filter(
        ([name, value]) => value !== null && typeof value === typeof DEFAULT_PREFERENCES[name as 'theme'],
      ),
    );
  } catch {
    return {};
  }
}

/** The person's preferences, kept in the browser where it allows. */
export class Settings {
  readonly changed = new Signal();
  values: Preferences = { ...DEFAULT_PREFERENCES, ...stored(), laterFollow: false };

  set(change: Partial<Preferences>): void {
    this.values = { ...this.values, ...change };
    try {
      localStorage.setItem(STORAGE_KEY, JSON.stringify(this.values));
    } catch {
      // Without storage they last until the page closes.
    }
    this.changed.emit();
  }
}
