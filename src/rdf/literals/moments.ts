/** Dates and times on XSD's time line (XSD 1.1 Part 2, §D.2). */
import { compareDecimals, parseDecimal, plus, type Decimal, type Order } from './decimals.js';

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{3,}|0\d{3}))`;
const MONTH = String.raw`(?<month>0[1-9]|1[0-2])`;
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?<time>(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`;

const form = (body: string): RegExp => new RegExp(`^${body}${ZONE}?$`);

const FORMS = {
  dateTime: form(`${YEAR}-${MONTH}-${DAY}T${TIME}`),
  date: form(`${YEAR}-${MONTH}-${DAY}`),
  time: form(TIME),
  gYearMonth: form(`${YEAR}-${MONTH}`),
  gYear: form(YEAR),
  gMonthDay: form(`--${MONTH}-${DAY}`),
  gMonth: form(`--${MONTH}`),
  gDay: form(`---${DAY}`),
} as const;

export type MomentType = keyof typeof FORMS;
export const MOMENT_TYPES: readonly MomentType[] = Object.keys(FORMS) as MomentType[];

export interface Moment {
  /** Since a fixed origin, in UTC if there is an offset and in local time otherwise. */
  seconds: Decimal;
  /** Of the timezone, in minutes. */
  offset: number | undefined;
}

type Fields = Partial<Record<'year' | 'month' | 'day' | 'time' | 'zone', string>>;

/** XSD fills in a missing year with a leap year, so that --02-29 exists. */
const DEFAULT_YEAR = '1972';
const DEFAULT_MONTH = '12';
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LARGEST_OFFSET = 14n * 3600n;
export const SECONDS_PER_DAY: bigint = 86_400n;

function monthLength(year: string, month: number): number {
  if (month !== 2) return MONTH_LENGTHS[month - 1];
  // The calendar repeats every 400 years, so the last four digits decide.
  const last = Number(year.slice(-4));
  return last % 4 === 0 && (last % 100 !== 0 || last % 400 === 0) ? 29 : 28;
}

function floorDivide(value: bigint, divisor: bigint): bigint {
  return (value < 0n ? value - divisor + 1n : value) / divisor;
}

/** Days from a fixed origin to the first of a month, which is counted from January of the year 0. */
export function daysBeforeMonth(months: bigint): bigint {
  // Years that start in March end with their leap day.
  const year = floorDivide(months - 2n, 12n);
  const month = months - 2n - year * 12n;
  const leapDays = floorDivide(year, 4n) - floorDivide(year, 100n) + floorDivide(year, 400n);
  return year * 365n + leapDays + (153n * month + 2n) / 5n;
}

export function isMoment(lexical: string, type: MomentType): boolean {
  const fields: Fields | undefined = FORMS[type].exec(lexical)?.groups;
  if (!fields) return false;
  const { year = DEFAULT_YEAR, month = DEFAULT_MONTH, day = '01' } = fields;
  return Number(day) <= monthLength(year, Number(month));
}

function parseOffset(zone: string): number {
  if (zone === 'Z') return 0;
  return (zone.startsWith('-') ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

/** Reads a well-formed lexical form. */
export function parseMoment(lexical: string, type: MomentType): Moment {
  const fields: Fields = FORMS[type].exec(lexical)?.groups ?? {};
  const { year = DEFAULT_YEAR, month = DEFAULT_MONTH, day = '01', time = '00:00:00', zone } = fields;
  const offset = zone === undefined ? undefined : parseOffset(zone);
  // 24:00:00 starts the next day, which a bare time does not have.
  const hour = Number(time.slice(0, 2)) % (type === 'time' ? 24 : 25);
  const minutes = (Number(day) - 1) * 1440 + hour * 60 + Number(time.slice(3, 5)) - (offset ?? 0);
  const days = daysBeforeMonth(BigInt(year) * 12n + BigInt(Number(month) - 1));
  return { seconds: plus(parseDecimal(time.slice(6)), days * SECONDS_PER_DAY + BigInt(minutes * 60)), offset };
}

/** A moment without a timezone is ordered against one that has it only if every timezone gives the same answer. */
export function compareMoments(a: Moment, b: Moment): Order | undefined {
  if ((a.offset === undefined) === (b.offset === undefined)) return compareDecimals(a.seconds, b.seconds);
  if (compareDecimals(plus(a.seconds, LARGEST_OFFSET), b.seconds) < 0) return -1;
  return compareDecimals(plus(a.seconds, -LARGEST_OFFSET), b.seconds) > 0 ? 1 : undefined;
}
