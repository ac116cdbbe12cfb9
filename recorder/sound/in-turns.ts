import { availableParallelism } from 'node:os';

const MAX_AT_ONCE = 4;

/** Maps a list with a few items under way at once. After a failure it starts no more, and waits for the others. */
export async function mapInTurns<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const takeTurns = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      await work(items[index]!).then(
        (result) => (results[index] = result),
        (error: unknown) => failures.push(error),
      );
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), MAX_AT_ONCE) }, takeTurns));
  if (failures.length > 0) throw failures[0];
  return results;
}
