/** Decimal numbers of any size. */

export type Order = -1 | 0 | 1;

/** The number units / 10^scale. */
export interface Decimal {
  units: bigint;
  scale: number;
}

export function order<T extends number | bigint>(a: T, b: T): Order {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Reads a well-formed xsd:decimal, at the smallest scale that holds it. */
export function parseDecimal(lexical: string): Decimal {
  const [whole, fraction = ''] = lexical.split('.');
  let scale = fraction.length;
  while (fraction[scale - 1] === '0') scale--;
  const magnitude = BigInt(whole.replace(/^[+-]/, '') + fraction.slice(0, scale));
  return { units: whole.startsWith('-') ? -magnitude : magnitude, scale };
}

function unitsAt({ units, scale }: Decimal, finerScale: number): bigint {
  return scale === finerScale ? units : units * 10n ** BigInt(finerScale - scale);
}

export function plus({ units, scale }: Decimal, whole: bigint): Decimal {
  return { units: units + unitsAt({ units: whole, scale: 0 }, scale), scale };
}

export function compareDecimals(a: Decimal, b: Decimal): Order {
  const scale = Math.max(a.scale, b.scale);
  return order(unitsAt(a, scale), unitsAt(b, scale));
}

/** Equal for equal numbers, given that both are at their smallest scale. */
export function decimalKey({ units, scale }: Decimal): string {
  return `${units}e-${scale}`;
}

/** An owl:rational as a decimal, or in lowest terms where it has no finite decimal form. */
export function parseRational(lexical: string): Decimal | string {
  const [top, bottom] = lexical.split('/').map(BigInt);
  let divisor = bottom;
  for (let rest = top < 0n ? -top : top; rest !== 0n;) [divisor, rest] = [rest, divisor % rest];
  const [numerator, denominator] = [top / divisor, bottom / divisor];
  let remaining = denominator;
  let scale = 0;
  for (; remaining % 2n === 0n || remaining % 5n === 0n; scale++) {
    if (remaining % 2n === 0n) remaining /= 2n;
    if (remaining % 5n === 0n) remaining /= 5n;
  }
  if (remaining !== 1n) return `${numerator}/${denominator}`;
  return { units: (numerator * 10n ** BigInt(scale)) / denominator, scale };
}

/** Reads a well-formed xsd:double. */
export function parseDouble(lexical: string): number {
  return Number(lexical.endsWith('INF') ? lexical.replace('INF', 'Infinity') : lexical);
}
