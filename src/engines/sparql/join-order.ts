/** An order for triple patterns in which each is looked up by what the earlier ones have bound. */
import type { Predicate } from './syntax.js';

/** A triple pattern whose ends are printed already. */
export interface Link {
  from: string;
  path: Predicate;
  to: string;
}

/** `bound` holds the variables that are likely to have values, and gains those of the links. */
export function orderLinks(links: readonly Link[], bound: Set<string>): Link[] {
  // A constant object is often a class with many instances, so it counts least.
  const weigh = (end: string, constant: number): number =>
    end.startsWith('?') ? 2 * Number(bound.has(end)) : constant;
  const score = ({ from, to }: Link): number => weigh(from, 2) + weigh(to, 1);
  const waiting = new Set(links);
  const ordered: Link[] = [];
  while (waiting.size > 0) {
    const next = [...waiting].reduce((best, link) => (score(link) > score(best) ? link : best));
    waiting.delete(next);
    ordered.push(next);
    bound.add(next.from).add(next.to);
  }
  return ordered;
}
