import { createStore, promisifyRequest, type UseStore } from 'idb-keyval';
import { editServer } from './edit-server';

/** Sets this deck's entries apart from those of other decks on the same origin. */
const PREFIX = `${editServer?.deck ?? location.pathname} `;

let store: UseStore | undefined;

const transact: UseStore = async (mode, work) => (store ??= createStore('impresario', 'decks'))(mode, work);

/** Keeps a value for this deck, or forgets it for `undefined`. Gives false where the browser refuses. */
export function keep(name: string, value: unknown): Promise<boolean> {
  return transact('readwrite', (entries) => {
    if (value === undefined) entries.delete(PREFIX + name);
    else entries.put(value, PREFIX + name);
    // Left to itself it would wait for the page, which may be closing.
    entries.transaction.commit();
    return promisifyRequest(entries.transaction);
  }).then(
    () => true,
    () => false,
  );
}

/** This deck's entries whose names start with `start`. */
export function recall(start: string): Promise<Array<{ name: string; value: unknown }>> {
  return transact('readonly', async (entries) => {
    const range = IDBKeyRange.bound(PREFIX + start, `${PREFIX}${start}\uffff`);
    const [keys, values] = await Promise.all([
      promisifyRequest(entries.getAllKeys(range)),
      promisifyRequest(entries.getAll(range)),
    ]);
    return keys.map((key, index) => ({ name: String(key).slice(PREFIX.length), value: values[index] }));
  }).catch(() => []);
}

/** Swaps a note that only this tab sees, and that outlasts a reload, for another. */
export function swapTabNote<Note>(name: string, note?: Note): Note | undefined {
  try {
    const key = `impresario ${PREFIX}${name}`;
    const old = JSON.parse(sessionStorage.getItem(key) ?? 'null');
    if (note === undefined) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, JSON.stringify(note));
    return old ?? undefined;
  } catch {
    return undefined;
  }
}
