/** Monotone conditions on a node's concepts, each kept as its minimal sets of causes. */
import { TOP, type Concept } from '../ontology/tbox.js';
import type { Rules } from '../reasoner/rules.js';
import { memo, NONE, sortedUnique } from '../support/collections.js';

/** A conjunction of concepts, none of which follows from the others by F1. */
export interface Cause {
  readonly id: number;
  readonly concepts: readonly Concept[];
  readonly closure: ReadonlySet<Concept>;
}

/** A disjunction of causes. It is empty when nothing can bring the fact about. */
export type Causes = readonly Cause[];

export function covers(general: Cause, special: Cause): boolean {
  return general.concepts.every((concept) => special.closure.has(concept));
}

export class CauseAlgebra {
  /** Null for concepts that exclude each other, which no node of a consistent ABox has. */
  private readonly byConcepts = new Map<string, Cause | null>();
  private readonly products = new Map<string, Cause | null>();

  constructor(
    private readonly rules: Rules,
    private readonly spend: (amount: number) => void,
  ) {}

  closure(concepts: readonly Concept[]): Set<Concept> {
    const closed = new Set<Concept>();
    this.spend(this.rules.close(closed, [TOP, ...concepts]).length);
    return closed;
  }

  private cause(given: readonly Concept[]): Cause | null {
    const concepts = sortedUnique(given);
    return memo(this.byConcepts, concepts.join(), () => {
      const closure = this.closure(concepts);
      if ([...closure].some((concept) => this.rules.tbox.clashes.has(concept))) return null;
      for (const concept of concepts) {
        const others = concepts.filter((other) => other !== concept);
        const follows =
          others.length === 0 ? concept === TOP : others.some((other) => this.cause([other])?.closure.has(concept));
        if (follows) return this.cause(others);
      }
      return { id: this.byConcepts.size, concepts, closure };
    });
  }

  of(concept: Concept): Causes {
    const cause = this.cause([concept]);
    return cause ? [cause] : NONE;
  }

  /** The same array when nothing is new. */
  or(known: Causes, more: Causes): Causes {
    let result = known;
    for (const cause of more) {
      this.spend(1 + (result.length >> 2));
      if (result.some((other) => other === cause || covers(other, cause))) continue;
      result = [...result.filter((other) => !covers(cause, other)), cause];
    }
    return result;
  }

  and(first: Causes, ...rest: Causes[]): Causes {
    if (rest.some(({ length }) => length === 0)) return NONE;
    return rest.reduce(
      (product, factor) =>
        this.or(
          NONE,
          product.flatMap((one) => factor.flatMap((other) => this.both(one, other) ?? [])),
        ),
      first,
    );
  }

  private both(one: Cause, other: Cause): Cause | null {
    this.spend(1);
    if (covers(other, one)) return one;
    if (covers(one, other)) return other;
    return memo(this.products, `${one.id} ${other.id}`, () => this.cause([...one.concepts, ...other.concepts]));
  }

  /** Puts the causes of each concept in its place, within what is `given` anyway. */
  substitute(causes: Causes, given: Causes, causesOf: (concept: Concept) => Causes): Causes {
    return causes.reduce<Causes>((sum, { concepts }) => this.or(sum, this.and(given, ...concepts.map(causesOf))), NONE);
  }
}
