/** The paper's objects as plain values. Names are strings; those read from RDF are IRIs, `_:labels` or `"literals"`. */

export const TOP: string = '⊤';
export const BOTTOM: string = '⊥';

export interface Role {
  kind: 'role';
  name: string;
  inverse: boolean;
}

export function role(name: string, inverse: boolean = false): Role {
  return { kind: 'role', name, inverse };
}

/** The normal forms F1 to F4 and role inclusions (§2). */
export type Axiom =
  | { kind: 'inclusion'; body: readonly string[]; head: string }
  | { kind: 'atMostOne' | 'universal' | 'existential'; subject: string; role: Role; filler: string }
  | { kind: 'roleInclusion'; sub: Role; sup: Role };

export type TBox = readonly Axiom[];

export type Assertion =
  | { kind: 'conceptAssertion'; concept: string; individual: string }
  | { kind: 'roleAssertion'; role: string; subject: string; object: string };

export type ABox = readonly Assertion[];

/** A node's concepts, the roles to one neighbour, and that neighbour's concepts (§3.1). */
export interface TwoType {
  kind: 'twoType';
  own: readonly string[];
  roles: readonly Role[];
  other: readonly string[];
}

/** A 1½-type: the roles to a successor, and its concepts. */
export interface Successor {
  kind: 'successor';
  roles: readonly Role[];
  concepts: readonly string[];
}

/**
 * A regular path, a role conjunction (an `intersection` of roles), or a binary expression of SHACL^b (Def. 8.6).
 * `test`, `binaryShape`, `difference` and other intersections belong to SHACL^b alone.
 */
export type Relation =
  | Role
  | { kind: 'union' | 'intersection' | 'composition'; parts: readonly Relation[] }
  | { kind: 'star' | 'inverse'; part: Relation }
  | { kind: 'difference'; left: Relation; right: Relation }
  | { kind: 'test'; shape: string }
  | { kind: 'binaryShape'; name: string };

/** A shape expression (§5). `min`, `every`, `closed`, `termTest` and comparisons without a guard widen it to SHACL Core. */
export type Expression =
  | { kind: 'individual' | 'concept' | 'shape'; name: string }
  | { kind: 'not'; operand: Expression }
  | { kind: 'and' | 'or'; operands: readonly Expression[] }
  | { kind: 'some'; path: Relation; body: Expression; min?: number }
  | { kind: 'every'; path: Relation; body: Expression }
  | { kind: 'equal' | 'disjoint'; path: Relation; other: Relation; guard?: string }
  | { kind: 'closed'; allowed: readonly string[] }
  /** A SHACL test of the term alone, by the local name of its parameter, such as `pattern` or `datatype`. */
  | { kind: 'termTest'; parameter: string; values: readonly string[] };

/** s ← φ. A shape name may head several constraints. */
export interface Constraint {
  kind: 'constraint';
  head: string;
  body: Expression;
  /** Takes the greatest fixed point on a cycle. The paper knows only the least. */
  greatest?: boolean;
}

/** b ← ψ */
export interface BinaryConstraint {
  kind: 'binaryConstraint';
  head: string;
  body: Relation;
}

export type Rule = Constraint | BinaryConstraint;

/** s(c), or for a binary shape b(c, d). */
export interface ShapeAtom {
  kind: 'shapeAtom';
  shape: string;
  individuals: readonly string[];
}

/** (t, P, Q, H) of Def. 6.3, for an implied node whose neighbour in `twoType` is its parent. */
export interface Quadruple {
  kind: 'quadruple';
  twoType: TwoType;
  /** What the parent is assumed to meet, and assumed not to. */
  assumed: readonly Expression[];
  refuted: readonly Expression[];
  /** The shape names that then hold at the node. No others do. */
  holds: readonly string[];
}

export const ANYTHING: Expression = Object.freeze({ kind: 'concept', name: TOP });

export function shape(name: string): Expression {
  return { kind: 'shape', name };
}

export function constraint(head: string, body: Expression): Constraint {
  return { kind: 'constraint', head, body };
}
