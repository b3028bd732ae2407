/** Property chains and transitivity among data nodes. */
import type { RoleHierarchy } from '../ontology/role-hierarchy.js';
import { inverseOf, isTransitivity, type Chain, type Role } from '../ontology/tbox.js';
import type { TermId } from '../rdf/vocabulary.js';
import { append, NONE, unique } from '../support/collections.js';
import type { Edge, Edges } from './edges.js';

interface Link {
  chain: Chain;
  position: number;
  /** The edge matches the link when read backwards. */
  backwards: boolean;
}

export class ChainJoins {
  private readonly linksByRole = new Map<Role, Link[]>();
  /** For each transitive role, the edges that its own closure did not derive. */
  private readonly steps = new Map<Chain, Map<TermId, TermId[]>>();

  constructor(
    chains: readonly Chain[],
    roles: RoleHierarchy,
    private readonly edges: Edges,
  ) {
    for (const chain of chains) {
      const transitive = isTransitivity(chain);
      if (transitive) this.steps.set(chain, new Map());
      (transitive ? [chain.role] : chain.links).forEach((link, position) => {
        for (const sub of roles.below(link)) {
          append(this.linksByRole, sub, { chain, position, backwards: false });
          append(this.linksByRole, inverseOf(sub), { chain, position, backwards: true });
        }
      });
    }
  }

  uses(role: Role): boolean {
    return this.linksByRole.has(role);
  }

  /** Derives what follows from an edge, which `origin` derived if it is given. Each edge comes here once. */
  join({ from, role, to }: Edge, origin: Chain | undefined, derive: (edge: Edge, origin: Chain) => void): void {
    for (const { chain, position, backwards } of this.linksByRole.get(role) ?? NONE) {
      const [start, end] = backwards ? [to, from] : [from, to];
      const connect = (starts: readonly TermId[], ends: readonly TermId[]): void => {
        for (const one of starts) for (const other of ends) derive({ from: one, role: chain.role, to: other }, chain);
      };
      const steps = this.steps.get(chain);
      if (!steps) {
        const before = chain.links.slice(0, position).reverse().map(inverseOf);
        connect(this.follow(start, before), this.follow(end, chain.links.slice(position + 1)));
        continue;
      }
      // Extending by one step at a time keeps the closure of a chain quadratic, where joining all pairs is cubic.
      if (origin !== chain) {
        append(steps, start, end);
        connect(this.edges.along(start, inverseOf(chain.role)), [end]);
      }
      connect([start], steps.get(end) ?? NONE);
    }
  }

  private follow(start: TermId, links: readonly Role[]): TermId[] {
    return links.reduce((nodes, link) => unique(nodes.flatMap((node) => this.edges.along(node, link))), [start]);
  }
}
