/** A number with no trace of floating-point error: `1199.9999998` is 1200. */
export function tidy(value: number, decimals = 6): number {
  if (decimals === 0 || Number.isInteger(value)) return Math.sign(value) * Math.round(Math.abs(value)) + 0;
  return Number(value.toFixed(decimals)) + 0;
}

/** The number with the fewest decimals that is within `tolerance` of `value`. */
export function roundWithin(value: number, tolerance: number): number {
  for (let decimals = 0; decimals < 12; decimals++) {
    const rounded = tidy(value, decimals);
    if (Math.abs(rounded - value) <= tolerance) return rounded;
  }
  return value;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The item with the middle measure, or the lower of two. */
export function medianBy<Item>(items: readonly Item[], measure: (item: Item) => number): Item | undefined {
  return items.toSorted((one, other) => measure(one) - measure(other))[(items.length - 1) >> 1];
}

export const median = (values: readonly number[]): number => medianBy(values, Number)!;

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);
