/** The edges among data nodes while they are being completed. Super-roles are implicit. */
import type { RoleHierarchy } from '../ontology/role-hierarchy.js';
import { inverseOf, isInverse, predicateOf, roleOf, type Role } from '../ontology/tbox.js';
import type { Graph } from '../rdf/graph.js';
import type { TripleSource, TripleVisitor } from '../rdf/triple-list.js';
import { rdf, type TermId } from '../rdf/vocabulary.js';
import { memo, NONE } from '../support/collections.js';

export interface Edge {
  from: TermId;
  role: Role;
  to: TermId;
}

export function neighboursAlong(graph: Graph, node: TermId, role: Role): TermId[] {
  return (isInverse(role) ? graph.incoming : graph.outgoing).neighbours(node, predicateOf(role));
}

export class Edges implements TripleSource {
  private readonly derived = new Map<TermId, Map<Role, Set<TermId>>>();

  constructor(
    private readonly asserted: Graph,
    private readonly roles: RoleHierarchy,
  ) {}

  /** Whether the edge is new. A literal is never a subject. */
  add({ from, role, to }: Edge): boolean {
    const [subject, object] = isInverse(role) ? [to, from] : [from, to];
    if (this.asserted.terms.isLiteral(subject) || this.asserted.has(subject, predicateOf(role), object)) return false;
    const forward = this.derivedFrom(from, role);
    if (forward.has(to)) return false;
    forward.add(to);
    this.derivedFrom(to, inverseOf(role)).add(from);
    return true;
  }

  private derivedFrom(node: TermId, role: Role): Set<TermId> {
    const byRole = memo(this.derived, node, () => new Map<Role, Set<TermId>>());
    return memo(byRole, role, () => new Set());
  }

  /** Every edge of the node, in both directions, under its own role. */
  around(node: TermId, visit: (role: Role, neighbour: TermId) => void): void {
    this.asserted.outgoing.forEachEdge(node, (predicate, object) => {
      if (predicate !== rdf.type) visit(roleOf(predicate), object);
    });
    this.asserted.incoming.forEachEdge(node, (predicate, subject) => {
      if (predicate !== rdf.type) visit(roleOf(predicate, true), subject);
    });
    for (const [role, neighbours] of this.derived.get(node) ?? NONE) for (const one of neighbours) visit(role, one);
  }

  /** The neighbours along the role or a sub-role, possibly repeated. */
  along(node: TermId, role: Role): TermId[] {
    return [...this.roles.below(role)].flatMap((sub) => [
      ...neighboursAlong(this.asserted, node, sub),
      ...(this.derived.get(node)?.get(sub) ?? NONE),
    ]);
  }

  /** Lists all edges as triples, with those of their super-roles, and the asserted rdf:type triples. */
  forEach(visit: TripleVisitor): void {
    const { terms } = this.asserted;
    const supers: Role[][] = [];
    const expand: TripleVisitor = (subject, predicate, object) => {
      const roles = (supers[predicate] ??= [...this.roles.above(roleOf(predicate))]);
      for (let at = 0; at < roles.length; at++) {
        if (!isInverse(roles[at])) visit(subject, predicateOf(roles[at]), object);
        else if (!terms.isLiteral(object)) visit(object, predicateOf(roles[at]), subject);
      }
    };
    this.asserted.forEach(expand);
    for (const [subject, byRole] of this.derived) {
      for (const [role, objects] of byRole) {
        if (!isInverse(role)) for (const object of objects) expand(subject, predicateOf(role), object);
      }
    }
  }
}
