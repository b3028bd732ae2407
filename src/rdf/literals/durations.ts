/** Durations and their partial order (XSD 1.1 Part 2, §3.3.6). */
import { compareDecimals, parseDecimal, plus, type Decimal, type Order } from './decimals.js';
import { daysBeforeMonth, SECONDS_PER_DAY } from './moments.js';

const FORM =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

/** The months from which XSD measures: 1696-09, 1697-02, 1903-03 and 1903-07. */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

export interface Duration {
  months: bigint;
  seconds: Decimal;
}

export function isDuration(lexical: string): boolean {
  return FORM.test(lexical);
}

/** Reads a well-formed lexical form. */
export function parseDuration(lexical: string): Duration {
  const [, minus, ...parts]: (string | undefined)[] = FORM.exec(lexical) ?? [];
  const sign = minus ? -1n : 1n;
  const [years, months, days, hours, minutes] = parts.slice(0, 5).map((part) => BigInt(part ?? 0));
  const { units, scale } = plus(parseDecimal(parts[5] ?? '0'), days * SECONDS_PER_DAY + hours * 3600n + minutes * 60n);
  return { months: sign * (years * 12n + months), seconds: { units: sign * units, scale } };
}

/** Months differ in length, so two durations are ordered only if all the starts agree. */
export function compareDurations(a: Duration, b: Duration): Order | undefined {
  if (a.months === b.months) return compareDecimals(a.seconds, b.seconds);
  const end = (start: bigint, { months, seconds }: Duration): Decimal =>
    plus(seconds, daysBeforeMonth(start + months) * SECONDS_PER_DAY);
  const [first, ...others] = STARTS.map((start) => compareDecimals(end(start, a), end(start, b)));
  return first !== 0 && others.every((other) => other === first) ? first : undefined;
}
