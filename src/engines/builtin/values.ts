/** Value nodes in the model: listing, counting and comparing them, along any path. */
import { inverseOf, roleOf, type Role } from '../../ontology/tbox.js';
import { isImplied, type ImpliedNode, type ModelNode, type ModelNodes } from '../../reasoner/nodes.js';
import type { TwoType } from '../../reasoner/successors.js';
import { TYPE_ROLE } from '../../rewriting/quadruples.js';
import { INITIAL, type State } from '../../shapes/automaton.js';
import type { Formula, Formulas } from '../../shapes/formulas.js';
import { crosses, isShort, type Path } from '../../shapes/paths.js';
import type { Strata } from '../../shapes/strata.js';
import { memo, unique } from '../../support/collections.js';
import type { Budget } from '../../support/limits.js';
import { Regions } from './regions.js';
import { Walker, type Subtree } from './walker.js';

/** What the parts of the evaluator need of the whole. */
export interface Evaluation {
  readonly nodes: ModelNodes;
  readonly formulas: Formulas;
  readonly strata: Strata;
  /** Counts the entries of the tables that one run fills. */
  readonly entries: Budget;
  holds(node: ModelNode, formula: Formula): boolean;
  /** A shape name, for messages. */
  describe(name: Formula): string;
}

/** The formulas of a cone that can look out of an implied node's subtree. */
export type Lookouts = readonly (Formula & { path: Path })[];

export interface Comparison {
  onlyFirst: ModelNode[];
  onlySecond: ModelNode[];
  both: ModelNode[];
}

export class Values {
  private readonly walkers = new Map<Path, Walker>();
  private readonly regions = new Map<Walker, Map<Formula, Regions>>();
  private readonly lookouts = new Map<Formula, Lookouts>();

  constructor(private readonly evaluation: Evaluation) {}

  /** The values of a short path that are not the node's own implied children. */
  outer(node: ModelNode, path: Path): readonly ModelNode[] {
    if (path.kind === 'step') return this.evaluation.nodes.outerNeighbours(node, roleOf(path.predicate, path.inverse));
    if ('part' in path) return unique([node, ...this.outer(node, path.part)]);
    if (path.kind === 'sequence') return [node];
    const each = (path.parts as readonly Path[]).map((part) => this.outer(node, part));
    if (path.kind === 'alternative') return unique(each.flat());
    const sets = each.map((values) => new Set(values));
    return (each[0] ?? []).filter((value) => sets.every((set) => set.has(value)));
  }

  /** The implied children that are values of a short path. */
  children(node: ModelNode, path: Path): readonly TwoType[] {
    const configuration = this.evaluation.nodes.configurationOf(node);
    return configuration.length === 0
      ? configuration
      : configuration.filter(({ roles }) => crosses(path, (role) => roles.has(role)));
  }

  /** The values that meet the formula. Where there are infinitely many, one stands for all of its kind. */
  list(node: ModelNode, path: Path, wanted: Formula): ModelNode[] {
    const { nodes } = this.evaluation;
    const meets = (value: ModelNode): boolean => this.evaluation.holds(value, wanted);
    if (isShort(path))
      return [...this.outer(node, path), ...this.children(node, path).map((one) => nodes.child(node, one))].filter(
        meets,
      );
    const walker = this.walkerOf(path);
    const { ends, subtrees } = walker.walk(node);
    return [...ends.filter(meets), ...this.regionsOf(walker, wanted).list(subtrees)];
  }

  /** How many distinct values meet the formula, which may be infinitely many. Counting can stop at `enough`. */
  count(node: ModelNode, path: Path, wanted: Formula, enough: number): number {
    const walker = this.walkerOf(path);
    let count = 0;
    const { subtrees } = walker.walk(node, [INITIAL], (end) => this.evaluation.holds(end, wanted) && ++count >= enough);
    return count >= enough ? count : count + this.countIn(subtrees, walker, wanted);
  }

  /** The values that only the path has, that only the short other path has, and that both have. */
  compare(node: ModelNode, path: Path, other: Path): Comparison {
    const { formulas } = this.evaluation;
    const second = new Set(this.list(node, other, formulas.true));
    const split = (first: readonly ModelNode[], inFirst: (value: ModelNode) => boolean): Comparison => ({
      onlyFirst: first.filter((value) => !second.has(value)),
      onlySecond: [...second].filter((value) => !inFirst(value)),
      both: [...second].filter(inFirst),
    });
    if (isShort(path)) {
      const first = new Set(this.list(node, path, formulas.true));
      return split([...first], (value) => first.has(value));
    }
    const walker = this.walkerOf(path);
    const walk = walker.walk(node);
    // A value that stands for infinitely many must not be one that the other path has, so those are left out first.
    const rest = walk.subtrees.flatMap((subtree) => this.without(subtree, second, walker));
    return split([...walk.ends, ...this.regionsOf(walker, formulas.true).list(rest)], walker.membership(walk));
  }

  private without(subtree: Subtree, excluded: ReadonlySet<ModelNode>, walker: Walker): Subtree[] {
    const { nodes } = this.evaluation;
    if (!excluded.has(subtree.top)) return [subtree];
    return nodes
      .configurationOf(subtree.top)
      .map((child) => ({
        top: nodes.child(subtree.top, child),
        states: walker.excursions.statesAt(child, subtree.states),
      }));
  }

  /** The implied nodes below the roots that meet the formula, with one standing for infinitely many of its kind. */
  impliedBelow(roots: Iterable<ModelNode>, wanted: Formula): ImpliedNode[] {
    const { nodes, entries } = this.evaluation;
    const search = {
      descend: (_: TwoType, states: readonly State[]) => states,
      selects: ({ top }: Subtree) => this.evaluation.holds(top, wanted),
      signature: (node: ImpliedNode) => this.signatureFor(node, wanted),
    };
    return new Regions(search, nodes, entries).list(nodes.unfold(roots, 1).map((top) => ({ top, states: [INITIAL] })));
  }

  walkerOf(path: Path): Walker {
    return memo(this.walkers, path, () => new Walker(path, this.evaluation.nodes));
  }

  private regionsOf(walker: Walker, wanted: Formula): Regions {
    const search = {
      descend: (child: TwoType, states: readonly State[]) => walker.excursions.statesAt(child, states),
      selects: ({ top, states }: Subtree) =>
        states.some((one) => walker.automaton.final.has(one)) && this.evaluation.holds(top, wanted),
      signature: (node: ImpliedNode) => this.signatureFor(node, wanted),
    };
    const byFormula = memo(this.regions, walker, () => new Map<Formula, Regions>());
    return memo(byFormula, wanted, () => new Regions(search, this.evaluation.nodes, this.evaluation.entries));
  }

  private countIn(subtrees: readonly Subtree[], walker: Walker, wanted: Formula): number {
    return subtrees.reduce((sum, subtree) => sum + this.regionsOf(walker, wanted).count(subtree), 0);
  }

  lookoutsIn(cone: readonly Formula[]): Lookouts {
    const { strata } = this.evaluation;
    return cone.flatMap((one) =>
      'path' in one && (strata.needsWalk(one) || ('body' in one && isShort(one.path))) ? [one] : [],
    );
  }

  signatureFor({ parent, twoType }: ImpliedNode, formula: Formula): string {
    return this.signature(
      parent,
      twoType,
      memo(this.lookouts, formula, () => this.lookoutsIn(this.evaluation.strata.cone([formula]))),
    );
  }

  /** The 2-type, and all that the lookouts can see outside the subtree. It fixes their verdicts in the whole subtree. */
  signature(parent: ModelNode, twoType: TwoType, lookouts: Lookouts): string {
    const leadsUp = (role: Role): boolean => twoType.roles.has(inverseOf(role));
    const seen = lookouts.map((formula) => {
      if (this.evaluation.strata.needsWalk(formula)) return this.viewOutside(parent, twoType, formula, leadsUp);
      return 'body' in formula && crosses(formula.path, leadsUp)
        ? Number(this.evaluation.holds(parent, formula.body))
        : '';
    });
    return `${twoType.id} ${seen.join(';')}`;
  }

  /**
   * What a walk sees that leaves the subtree in each set of states: the states in which it can be at the parent,
   * how many values that matter lie outside, and, for comparisons, whether the parent is one.
   */
  private viewOutside(
    parent: ModelNode,
    twoType: TwoType,
    formula: Formula & { path: Path },
    leadsUp: (role: Role) => boolean,
  ): string {
    const { formulas, nodes } = this.evaluation;
    const walker = this.walkerOf(formula.path);
    const exits = walker.automaton.roles.flatMap((role, state) => (state !== INITIAL && leadsUp(role) ? [state] : []));
    this.evaluation.entries.check(2 ** exits.length);
    const wanted =
      'body' in formula ? (formula.op === 'some' ? formula.body : formulas.not(formula.body)) : formulas.true;
    const self = exits.length > 0 ? nodes.child(parent, twoType) : undefined;
    return subsets(exits)
      .map((states) => {
        const walk = walker.walk(parent, states);
        const outside = walk.subtrees.filter(({ top }) => top !== self);
        const count =
          walk.ends.filter((end) => this.evaluation.holds(end, wanted)).length + this.countIn(outside, walker, wanted);
        // Classes can be reached from inside as well, and literals are compared by value, so both are told apart.
        const named = walk.ends.filter((end) => !isImplied(end) && this.isShared(end, formula, walker));
        return `${walk.statesAt(parent).join()}/${Math.min(count, formula.op === 'some' ? formula.min : 2)}/${named.sort().join()}`;
      })
      .join('|');
  }

  private isShared(end: number, formula: Formula, walker: Walker): boolean {
    const { model } = this.evaluation.nodes;
    if (
      walker.automaton.roles.includes(TYPE_ROLE) ||
      ('other' in formula && crosses(formula.other, (role) => role === TYPE_ROLE))
    )
      return true;
    return formula.op === 'uniqueLang' && model.terms.isLiteral(end);
  }
}

/** The subsets that are not empty. */
function subsets(states: readonly State[]): State[][] {
  return states.reduce<State[][]>((all, state) => [...all, [state], ...all.map((subset) => [...subset, state])], []);
}
