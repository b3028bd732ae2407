/** "SHACL instance of": rdf:type followed by any number of rdfs:subClassOf (SHACL §1.1). */
import { append, memo, NONE, reachable, unique } from '../support/collections.js';
import type { Graph } from './graph.js';
import { rdf, rdfs, type TermId } from './vocabulary.js';

export class ClassHierarchy {
  private readonly children = new Map<TermId, TermId[]>();
  private readonly descendants = new Map<TermId, Set<TermId>>();

  constructor(private readonly graph: Graph) {
    graph.forEach((subject, predicate, object) => {
      if (predicate === rdfs.subClassOf) append(this.children, object, subject);
    });
  }

  /** The class and all its subclasses. */
  below(type: TermId): ReadonlySet<TermId> {
    return memo(this.descendants, type, () => reachable([type], (one) => this.children.get(one) ?? NONE));
  }

  isInstance(node: TermId, type: TermId): boolean {
    const { outgoing } = this.graph;
    if (outgoing.has(node, rdf.type, type)) return true;
    if (!this.children.has(type)) return false;
    const below = this.below(type);
    return outgoing.neighbours(node, rdf.type).some((own) => below.has(own));
  }

  instances(type: TermId): TermId[] {
    return unique([...this.below(type)].flatMap((one) => this.graph.subjects(rdf.type, one)));
  }
}
