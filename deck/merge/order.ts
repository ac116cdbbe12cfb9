/**
 * Merges two new orders of the same items. The list is cut wherever neither side moved anything across, and
 * `choose` is asked only about a stretch that both sides put in different new orders.
 */
export function mergeOrders<Item>(
  base: readonly Item[],
  mine: readonly Item[],
  theirs: readonly Item[],
  choose: (base: Item[], mine: Item[], theirs: Item[]) => Item[],
): Item[] {
  const ranks = new Map(base.map((item, rank) => [item, rank]));
  const isSame = (ones: Item[], others: Item[]): boolean => ones.every((item, at) => item === others[at]);
  const merged: Item[] = [];
  let reach = 0;
  base.forEach((_, at) => {
    reach = Math.max(reach, ranks.get(mine[at]!)!, ranks.get(theirs[at]!)!);
    if (reach > at) return;
    const cut = (items: readonly Item[]): Item[] => items.slice(merged.length, at + 1);
    const [old, my, their] = [cut(base), cut(mine), cut(theirs)];
    const isAgreed = isSame(old, my) || isSame(my, their);
    merged.push(...(isAgreed ? their : isSame(old, their) ? my : choose(old, my, their)));
  });
  return merged;
}
