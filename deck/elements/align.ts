/** Past this many pairs, the best alignment takes too long to find, and the first that fits is taken. */
const MAX_PAIRS = 250_000;

type Score<One, Other> = (one: One, other: Other) => number;

function alignGreedily<One, Other>(
  ones: readonly One[],
  others: readonly Other[],
  score: Score<One, Other>,
): [One, Other][] {
  const pairs: [One, Other][] = [];
  let next = 0;
  for (const one of ones) {
    let at = next;
    while (at < others.length && score(one, others[at]!) <= 0) at++;
    if (at === others.length) continue;
    pairs.push([one, others[at]!]);
    next = at + 1;
  }
  return pairs;
}

/** Pairs items of two lists, keeping their order, for the highest sum of scores. A score of 0 never pairs. */
export function alignLists<One, Other>(
  ones: readonly One[],
  others: readonly Other[],
  score: Score<One, Other>,
): [One, Other][] {
  if (ones.length * others.length > MAX_PAIRS) return alignGreedily(ones, others, score);
  const width = others.length + 1;
  const best = new Float64Array((ones.length + 1) * width);
  const paired = (row: number, column: number): number => {
    const own = score(ones[row]!, others[column]!);
    return own > 0 ? own + best[(row + 1) * width + column + 1]! : -1;
  };
  for (let row = ones.length - 1; row >= 0; row--) {
    for (let column = others.length - 1; column >= 0; column--) {
      const at = row * width + column;
      best[at] = Math.max(paired(row, column), best[at + 1]!, best[at + width]!);
    }
  }
  const pairs: [One, Other][] = [];
  for (let row = 0, column = 0; row < ones.length && column < others.length;) {
    const at = row * width + column;
    if (paired(row, column) === best[at]) pairs.push([ones[row++]!, others[column++]!]);
    else if (best[at + 1] === best[at]) column++;
    else row++;
  }
  return pairs;
}
