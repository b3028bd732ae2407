/** What a data node does to its neighbours. That depends on its type alone, so it is kept from one graph to the next. */
import { predicateOf, type Concept, type Role } from '../ontology/tbox.js';
import { memo, NONE } from '../support/collections.js';
import { meets, type Context } from './contexts.js';
import type { Rules } from './rules.js';

/** What a node of one type does to a neighbour along one role. */
export interface Transfer {
  concepts: readonly Concept[];
  /** Under an at-most-one restriction, a neighbour that has the filler takes the place of a successor. */
  absorptions: readonly { filler: Concept; concepts: readonly Concept[]; roles: ReadonlySet<Role> }[];
}

const NOTHING: Transfer = { concepts: NONE, absorptions: NONE };

export class Transfers {
  private readonly known = new Map<Context, Map<Role, Transfer>>();

  constructor(
    private readonly rules: Rules,
    private readonly ontologyTermCount: number,
  ) {}

  of(type: Context, role: Role): Transfer {
    // No axiom names a property of the data alone, and keeping those would let the table grow with each graph.
    if (predicateOf(role) >= this.ontologyTermCount) return NOTHING;
    return this.known.get(type)?.get(role) ?? this.workOut(type, role);
  }

  private workOut(type: Context, role: Role): Transfer {
    const { universals, atMostOnes } = this.rules;
    const roles = this.rules.roles.above(role);
    const absorptions = atMostOnes
      .covering(type.atMostOnes, roles)
      .flatMap((atMostOne) =>
        type.successors
          .filter((successor) => meets(successor, atMostOne))
          .map((successor) => ({ filler: atMostOne.filler, concepts: successor.target.seed, roles: successor.roles })),
      );
    const transfer = { concepts: universals.covering(type.universals, roles).map(({ filler }) => filler), absorptions };
    memo(this.known, type, () => new Map<Role, Transfer>()).set(role, transfer);
    return transfer;
  }
}
