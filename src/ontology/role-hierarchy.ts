/** The entailed role inclusions. */
import { append, memo, NONE, reachable } from '../support/collections.js';
import { inverseOf, type Role, type RoleInclusion } from './tbox.js';

export class RoleHierarchy {
  private readonly parents = new Map<Role, Role[]>();
  private readonly children = new Map<Role, Role[]>();
  private readonly ancestors = new Map<Role, Set<Role>>();
  private readonly descendants = new Map<Role, Set<Role>>();

  constructor(inclusions: readonly RoleInclusion[]) {
    for (const { sub, sup } of inclusions) {
      append(this.parents, sub, sup);
      append(this.parents, inverseOf(sub), inverseOf(sup));
      append(this.children, sup, sub);
      append(this.children, inverseOf(sup), inverseOf(sub));
    }
  }

  /** The role and its super-roles. */
  above(role: Role): ReadonlySet<Role> {
    return memo(this.ancestors, role, () => reachable([role], (one) => this.parents.get(one) ?? NONE));
  }

  /** The role and its sub-roles. */
  below(role: Role): ReadonlySet<Role> {
    return memo(this.descendants, role, () => reachable([role], (one) => this.children.get(one) ?? NONE));
  }
}
