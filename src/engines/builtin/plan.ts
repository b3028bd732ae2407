/** What the evaluator works out once for a formula, whatever the data. */
import type { Reasoner } from '../../reasoner/reasoner.js';
import { KnownValues } from '../../rewriting/implied-values.js';
import {
  QuadrupleTable,
  readsTermOnly,
  tellsClassFromParent,
  TYPE_ROLE,
  type TableSetting,
} from '../../rewriting/quadruples.js';
import type { Formula } from '../../shapes/formulas.js';
import { rolesOf } from '../../shapes/paths.js';
import type { Stratum } from '../../shapes/strata.js';

export interface Approach {
  /** Its stratum, if that is recursive. */
  recursion: Stratum | undefined;
  unfolding: Formula | undefined;
  walks: boolean;
  /** Whether its path can lead to an implied node. */
  meetsImplied: boolean;
  /** Whether its verdict at an implied node is a condition in the quadruple table that needs no fixed point. */
  tabulated: boolean;
  /** Whether its verdicts are worth remembering. */
  costly: boolean;
}

export class Plan {
  readonly table: QuadrupleTable;
  readonly known: KnownValues;
  private readonly approaches: (Approach | undefined)[] = [];

  constructor(
    readonly setting: TableSetting,
    private readonly reasoner: Reasoner,
  ) {
    this.table = new QuadrupleTable(setting);
    this.known = new KnownValues(reasoner.successors, setting.formulas);
  }

  approach(formula: Formula): Approach {
    return this.approaches[formula.id] ?? this.choose(formula);
  }

  private choose(formula: Formula): Approach {
    const { strata } = this.setting;
    const stratum = strata.of(formula);
    const recursion = stratum.fixedPoint ? stratum : undefined;
    const unfolding = strata.unfolding(formula);
    const walks = strata.needsWalk(formula);
    const roles = 'path' in formula ? rolesOf(formula.path) : [];
    const parts = recursion ? [] : strata.dependencies(formula).map((part) => this.approach(part));
    const readsClasses =
      'body' in formula && !unfolding && roles.includes(TYPE_ROLE) && !readsTermOnly(strata, formula.body);
    const approach = {
      recursion,
      unfolding,
      walks,
      meetsImplied: roles.some((role) => this.reasoner.ontology.reach.roles.has(role)),
      tabulated:
        !recursion &&
        !walks &&
        formula.op !== 'opaque' &&
        !readsClasses &&
        !tellsClassFromParent(formula) &&
        parts.every((part) => part.tabulated),
      costly:
        !recursion &&
        ('path' in formula ||
          formula.op === 'closed' ||
          formula.op === 'opaque' ||
          stratum.level > 4 ||
          parts.some((part) => part.costly)),
    };
    while (this.approaches.length < formula.id) this.approaches.push(undefined);
    return (this.approaches[formula.id] = approach);
  }
}
