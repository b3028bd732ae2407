/** Numbers. Decimals of any size are those of big.js, whose sums, products and comparisons are exact. */
import Big from 'big.js';

export type Order = -1 | 0 | 1;

export function order(a: number, b: number): Order {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Reads a well-formed xsd:decimal. */
export function parseDecimal(lexical: string): Big {
  return new Big(lexical.startsWith('+') ? lexical.slice(1) : lexical);
}

/** A well-formed owl:rational as a decimal, or in lowest terms where it has no finite decimal form. */
export function parseRational(lexical: string): Big | string {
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
  return new Big(`${(numerator * 10n ** BigInt(scale)) / denominator}e-${scale}`);
}

/** Reads a well-formed xsd:double. */
export function parseDouble(lexical: string): number {
  return Number(lexical.endsWith('INF') ? lexical.replace('INF', 'Infinity') : lexical);
}
