/** The built-in evaluator: constraints over A_T, with the quadruple table answering for implied nodes. */
import type { Literal } from '@rdfjs/types';
import { isVisible, roleOf } from '../../ontology/tbox.js';
import type { Model } from '../../reasoner/model.js';
import { isImplied, ModelNodes, type ModelNode } from '../../reasoner/nodes.js';
import type { TwoType } from '../../reasoner/successors.js';
import { ClassHierarchy } from '../../rdf/class-hierarchy.js';
import { compareLiterals } from '../../rdf/literals/index.js';
import type { TermId } from '../../rdf/vocabulary.js';
import type { Formula, Formulas, Having, Quantified } from '../../shapes/formulas.js';
import { compileTest, holdsForImplied, type NodePredicate } from '../../shapes/node-tests.js';
import type { Path } from '../../shapes/paths.js';
import type { Strata, Stratum } from '../../shapes/strata.js';
import { groupBy, memo, NONE } from '../../support/collections.js';
import { Budget } from '../../support/limits.js';
import { PagedArray } from '../../support/paged-array.js';
import type { Approach, Plan } from './plan.js';
import { Solver } from './solver.js';
import { Values, type Evaluation } from './values.js';

export interface EvaluatorOptions {
  /** Whether sh:closed looks only at the triples of the data graph. */
  closedOnAsserted: boolean;
  describe(name: Formula): string;
  /** Decides the constraints that are not SHACL Core. */
  decideOpaque(node: ModelNode, formula: Having<'opaque'>): boolean;
}

const [UNKNOWN, HOLDS, FAILS] = [0, 1, 2];

export class Evaluator implements Evaluation {
  readonly nodes: ModelNodes;
  readonly formulas: Formulas;
  readonly strata: Strata;
  readonly entries: Budget;
  readonly values: Values = new Values(this);
  readonly classes: ClassHierarchy;
  private readonly tests = new Map<Formula, NodePredicate>();
  private readonly verdicts = new Map<Formula, PagedArray>();
  private readonly impliedVerdicts = new Map<Formula, Map<ModelNode, boolean>>();
  private readonly solvers = new Map<Stratum, Solver>();

  constructor(
    private readonly plan: Plan,
    readonly model: Model,
    private readonly options: EvaluatorOptions,
  ) {
    this.nodes = new ModelNodes(model);
    this.formulas = plan.setting.formulas;
    this.strata = plan.setting.strata;
    this.entries = new Budget(
      plan.setting.limits,
      'quadruples',
      () => 'the shapes tell too many kinds of implied node apart',
    );
    this.classes = new ClassHierarchy(model.graph);
  }

  describe(name: Formula): string {
    return this.options.describe(name);
  }

  /** Remembers costly verdicts, so that a value shared by many nodes is judged once. */
  holds(node: ModelNode, formula: Formula): boolean {
    if (!this.plan.approach(formula).costly) return this.evaluate(node, formula);
    if (isImplied(node)) {
      const known = memo(this.impliedVerdicts, formula, () => new Map<ModelNode, boolean>());
      return memo(known, node, () => this.evaluate(node, formula));
    }
    let known = this.verdicts.get(formula);
    if (!known) this.verdicts.set(formula, (known = new PagedArray(this.model.terms.size, Uint8Array)));
    if (known.get(node) === UNKNOWN) known.set(node, this.evaluate(node, formula) ? HOLDS : FAILS);
    return known.get(node) === HOLDS;
  }

  /** The same verdict, for a question that is asked once. */
  evaluate(node: ModelNode, formula: Formula): boolean {
    const approach = this.plan.approach(formula);
    const { recursion } = approach;
    if (recursion)
      return memo(this.solvers, recursion, () => new Solver(recursion, this, this.values)).holds(node, formula);
    if (isImplied(node) && this.isTabulated(approach)) return this.childHolds(node.parent, node.twoType, formula);
    if (approach.unfolding) return this.evaluate(node, approach.unfolding);
    switch (formula.op) {
      case 'constant':
        return formula.value;
      case 'test':
        return this.passes(node, formula);
      case 'not':
        return !this.evaluate(node, formula.operand);
      case 'and':
        return formula.operands.every((operand) => this.evaluatePart(node, operand));
      case 'or':
        return formula.operands.some((operand) => this.evaluatePart(node, operand));
      case 'threshold':
        return formula.operands.filter((operand) => this.evaluatePart(node, operand)).length >= formula.min;
      case 'name':
        return this.evaluate(node, formula.definition.body);
      case 'some':
      case 'every':
        return this.quantify(node, formula, approach);
      case 'equals': {
        const { onlyFirst, onlySecond } = this.values.compare(node, formula.path, formula.other);
        return onlyFirst.length + onlySecond.length === 0;
      }
      case 'disjoint':
        return this.values.compare(node, formula.path, formula.other).both.length === 0;
      case 'lessThan':
      case 'lessThanOrEquals':
        return this.misordered(node, formula.path, formula.other, formula.op).length === 0;
      case 'uniqueLang':
        return this.repeatedLanguages(node, formula.path).length === 0;
      case 'closed':
        return this.forbiddenPredicates(node, formula.allowed).length === 0;
      case 'opaque':
        return this.options.decideOpaque(node, formula);
      case 'concept':
        return isImplied(node)
          ? node.twoType.type.concepts.has(formula.concept)
          : this.model.has(node, formula.concept);
      case 'assume':
        return this.holds(node, formula.operand);
    }
  }

  /** Only names are shared between shapes. */
  private evaluatePart(node: ModelNode, formula: Formula): boolean {
    const named = formula.op === 'name' || (formula.op === 'not' && formula.operand.op === 'name');
    return named ? this.holds(node, formula) : this.evaluate(node, formula);
  }

  private isTabulated({ tabulated }: Approach): boolean {
    return tabulated && !this.options.closedOnAsserted;
  }

  private childHolds(parent: ModelNode, child: TwoType, formula: Formula): boolean {
    if (!this.isTabulated(this.plan.approach(formula))) return this.holds(this.nodes.child(parent, child), formula);
    const condition = this.plan.table.condition(this.plan.known.of(child), formula);
    return condition.op === 'constant' ? condition.value : this.meetsCondition(parent, condition, new Map());
  }

  private meetsCondition(parent: ModelNode, condition: Formula, known: Map<Formula, boolean>): boolean {
    const meets = (part: Formula): boolean => memo(known, part, () => this.meetsCondition(parent, part, known));
    if (condition.op === 'not') return !meets(condition.operand);
    if (condition.op === 'threshold') return condition.operands.filter(meets).length >= condition.min;
    if (condition.op === 'and' || condition.op === 'or')
      return condition.operands[condition.op === 'and' ? 'every' : 'some'](meets);
    return this.holds(parent, condition.op === 'assume' ? condition.operand : condition);
  }

  private passes(node: ModelNode, formula: Having<'test'>): boolean {
    const { test } = formula;
    if (test.kind === 'class') {
      if (isImplied(node)) return isVisible(test.term) && node.twoType.type.concepts.has(test.term);
      return this.classes.isInstance(node, test.term);
    }
    if (isImplied(node)) return holdsForImplied(test);
    let passes = this.tests.get(formula);
    if (!passes) this.tests.set(formula, (passes = compileTest(test, this.model.terms)));
    return passes(node);
  }

  /** "Every value meets the body" is "not even one fails it". */
  private quantify(node: ModelNode, formula: Quantified, { walks, meetsImplied }: Approach): boolean {
    const { path, body } = formula;
    const sought = formula.op === 'some';
    let missing = formula.op === 'some' ? formula.min : 1;
    if (walks)
      return this.values.count(node, path, sought ? body : this.formulas.not(body), missing) >= missing === sought;
    if (path.kind === 'step' && !isImplied(node)) {
      // The common case reads the index in place, so that it allocates nothing and stops as soon as it knows.
      const edges = path.inverse ? this.model.graph.incoming : this.model.graph.outgoing;
      for (
        let at = edges.seek(node, path.predicate), end = edges.end(node);
        at < end && edges.predicates[at] === path.predicate;
        at++
      ) {
        if ((body.op === 'constant' ? body.value : this.holds(edges.targets[at], body)) === sought && --missing === 0)
          return sought;
      }
    } else {
      for (const value of this.values.outer(node, path))
        if (this.holds(value, body) === sought && --missing === 0) return sought;
    }
    for (const child of meetsImplied ? this.values.children(node, path) : NONE) {
      if (this.childHolds(node, child, body) === sought && --missing === 0) return sought;
    }
    return !sought;
  }

  /** A value for each pair that is not in order. Only literals can be compared. */
  misordered(node: ModelNode, path: Path, other: Path, order: 'lessThan' | 'lessThanOrEquals'): ModelNode[] {
    const { terms } = this.model;
    const literalOf = (value: ModelNode): Literal | undefined =>
      isImplied(value) || !terms.isLiteral(value) ? undefined : terms.literal(value);
    const bounds = this.values.list(node, other, this.formulas.true).map(literalOf);
    if (bounds.length === 0) return [];
    return this.values.list(node, path, this.formulas.true).flatMap((value) => {
      const literal = literalOf(value);
      const signs = bounds.map((bound) => literal && bound && compareLiterals(literal, bound));
      return signs.filter((sign) => sign !== -1 && (sign !== 0 || order === 'lessThan')).map(() => value);
    });
  }

  repeatedLanguages(node: ModelNode, path: Path): string[] {
    const { terms } = this.model;
    const languages = this.values
      .list(node, path, this.formulas.true)
      .flatMap((value) => (isImplied(value) || !terms.isLiteral(value) ? [] : terms.literal(value).language || []));
    return [...groupBy(languages, (language) => language)]
      .filter(([, all]) => all.length > 1)
      .map(([language]) => language);
  }

  private forbiddenPredicates(node: ModelNode, allowed: readonly TermId[]): TermId[] {
    const asserted = new Set<TermId>();
    if (this.options.closedOnAsserted && !isImplied(node))
      this.model.asserted.outgoing.forEachEdge(node, (one) => asserted.add(one));
    return [...(this.options.closedOnAsserted ? asserted : this.nodes.predicatesOf(node))].filter(
      (one) => !allowed.includes(one),
    );
  }

  /** The edges that break sh:closed. */
  forbiddenEdges(node: ModelNode, allowed: readonly TermId[]): { predicate: TermId; value: ModelNode }[] {
    return this.forbiddenPredicates(node, allowed).flatMap((predicate) => {
      const asserted = this.options.closedOnAsserted && !isImplied(node);
      const values = asserted
        ? this.model.asserted.objects(node, predicate)
        : this.nodes.neighbours(node, roleOf(predicate));
      return values.map((value) => ({ predicate, value }));
    });
  }
}
