/** The one reader of numbers as people type them, for the commands, cue sheets and the editor's fields. */
import { InputError } from './input-error';

export type DecimalMark = '.' | ',';

/** One mark before exactly three digits: `1,250` is a thousand and more in London and little over one in Paris. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([., ])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?$/;
const PLAIN = /^[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?$/i;
/** No number is written with more characters, and refusing early keeps a huge text from taking long. */
const MAX_LENGTH = 100;

/** Digits that mean `small` if their `mark` is the decimal mark, and `large` if it parts the thousands. */
export interface TwoReadings {
  readonly mark: DecimalMark;
  readonly small: number;
  readonly large: number;
}

/** Chooses a reading, or throws. `unit` is as it was typed, in lower case. */
export type Settle = (readings: TwoReadings, digits: string, unit: string) => number;

/** Parts a text into its number, in plain signs and digits, and its unit. */
export function splitUnit(text: string): [digits: string, unit: string] {
  if (text.length > MAX_LENGTH) return ['', ''];
  const plain = text
    .normalize('NFKC')
    .trim()
    .replace(/^'/, '')
    .replace(/^[−–]/, '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/['’]/g, ' ');
  const unit = /[a-z%°]{0,12}$/i.exec(plain)![0];
  return [plain.slice(0, plain.length - unit.length).trim(), unit.toLowerCase()];
}

/** The decimal mark that some digits can only have been written with. */
export function evidentMark(digits: string): DecimalMark | undefined {
  if (TWO_WAYS.test(digits)) return undefined;
  const grouping = GROUPED.exec(digits)?.[1];
  if (grouping && grouping !== ' ') return grouping === ',' ? '.' : ',';
  return /[.,]/.exec(digits)?.[0] as DecimalMark | undefined;
}

export function twoWaysError({ small, large }: TwoReadings, digits: string): InputError {
  return new InputError(`"${digits}" can mean ${small} or ${large}: write ${digits}0 or ${large}`);
}

/** For a value with nothing around it to go by. A point is the decimal mark, as in all that we write; a comma is refused. */
export const settleAlone: Settle = (readings, digits) => {
  if (readings.mark === '.') return readings.small;
  throw twoWaysError(readings, digits);
};

/** The value of the digits that `splitUnit` gave, or `undefined` if they are no number. */
export function readDigits(digits: string, unit: string, settle: Settle = settleAlone): number | undefined {
  const asDecimal = (text: string): number => Number(text.replace(',', '.'));
  const mark = TWO_WAYS.exec(digits)?.[1] as DecimalMark | undefined;
  if (mark)
    return settle({ mark, small: asDecimal(digits), large: Number(digits.replace(mark, '')) }, digits, unit);
  const grouping = GROUPED.exec(digits)?.[1];
  if (grouping) return asDecimal(digits.replaceAll(grouping, ''));
  return PLAIN.test(digits) ? asDecimal(digits) : undefined;
}
