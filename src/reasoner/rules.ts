/** The TBox, indexed by what triggers each axiom. */
import type { RoleHierarchy } from '../ontology/role-hierarchy.js';
import { TOP } from '../ontology/tbox.js';
import type { Concept, Existential, Inclusion, Restriction, Role, TBox } from '../ontology/tbox.js';
import { append, groupBy, NONE } from '../support/collections.js';

/** Restrictions on ⊤ are kept apart, by role: every node has them, and an ontology can have thousands. */
class RestrictionIndex {
  private readonly bySubject: Map<Concept, Restriction[]>;
  private readonly globalByRole: Map<Role, Restriction[]>;

  constructor(all: readonly Restriction[]) {
    this.bySubject = groupBy(all, ({ subject }) => subject);
    this.globalByRole = groupBy(this.bySubject.get(TOP) ?? NONE, ({ role }) => role);
    this.bySubject.delete(TOP);
  }

  on(subject: Concept): readonly Restriction[] {
    return this.bySubject.get(subject) ?? NONE;
  }

  global(role: Role): readonly Restriction[] {
    return this.globalByRole.get(role) ?? NONE;
  }

  /** Of a node's own restrictions and the global ones, those that cover an edge with these roles. */
  covering(own: readonly Restriction[], roles: ReadonlySet<Role>): Restriction[] {
    const found = own.filter(({ role }) => roles.has(role));
    for (const role of roles) for (const restriction of this.global(role)) found.push(restriction);
    return found;
  }
}

export class Rules {
  readonly universals: RestrictionIndex;
  readonly atMostOnes: RestrictionIndex;
  private readonly inclusionsByBody = new Map<Concept, Inclusion[]>();
  private readonly existentialsBySubject: Map<Concept, Existential[]>;
  /** The concepts that some axiom reads. Other classes of the data change nothing. */
  readonly relevant: ReadonlySet<Concept>;

  constructor(
    readonly tbox: TBox,
    readonly roles: RoleHierarchy,
  ) {
    this.universals = new RestrictionIndex(tbox.universals);
    this.atMostOnes = new RestrictionIndex(tbox.atMostOnes);
    this.existentialsBySubject = groupBy(tbox.existentials, ({ subject }) => subject);
    for (const inclusion of tbox.inclusions) {
      for (const concept of inclusion.body) append(this.inclusionsByBody, concept, inclusion);
    }
    this.relevant = new Set([
      ...this.inclusionsByBody.keys(),
      ...[...tbox.universals, ...tbox.existentials, ...tbox.atMostOnes].flatMap(({ subject, filler }) => [
        subject,
        filler,
      ]),
      ...tbox.impliedValues.map(({ concept }) => concept),
      ...tbox.clashes.keys(),
    ]);
  }

  inclusionsUsing(concept: Concept): readonly Inclusion[] {
    return this.inclusionsByBody.get(concept) ?? NONE;
  }

  existentialsOn(subject: Concept): readonly Existential[] {
    return this.existentialsBySubject.get(subject) ?? NONE;
  }

  /** Adds the concepts to a set that is closed under F1, closes it again, and returns what is new. */
  close(closed: Set<Concept>, concepts: Iterable<Concept>): Concept[] {
    const added: Concept[] = [];
    const add = (concept: Concept): void => {
      if (closed.size < closed.add(concept).size) added.push(concept);
    };
    for (const concept of concepts) add(concept);
    for (let next = 0; next < added.length; next++) {
      for (const { body, head } of this.inclusionsUsing(added[next])) {
        if (body.length === 1 || body.every((concept) => closed.has(concept))) add(head);
      }
    }
    return added;
  }
}
