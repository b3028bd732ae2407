/** The normal form of constraints (Def. 5.7, Prop. 5.8). */
import { TermTable } from '../rdf/terms.js';
import { automatonOf, INITIAL } from '../shapes/automaton.js';
import { memo } from '../support/collections.js';
import { ShaclOwlError } from '../support/errors.js';
import { roleName } from './knowledge.js';
import { show } from './notation.js';
import { BOTTOM, constraint, freshNames, role, shape, TOP } from './syntax.js';
import type { Constraint, Expression, Relation, Role } from './syntax.js';
import { toPath } from './to-formulas.js';

type Comparison = Expression & { kind: 'equal' | 'disjoint' };

const both = (one: string, other: string): Expression => ({ kind: 'and', operands: [shape(one), shape(other)] });
const without = (name: string): Expression => ({ kind: 'not', operand: shape(name) });
const next = (path: Relation, name: string): Expression => ({ kind: 'some', path, body: shape(name) });

function outside(what: Constraint | Expression): ShaclOwlError {
  return new ShaclOwlError(
    'not-expressible',
    `${show(what)} lies outside the paper's fragment, and has no normal form.`,
  );
}

class Normaliser {
  readonly constraints: Constraint[] = [];
  private readonly fresh: (stem: string) => string;
  private readonly names = new Map<Expression, string>();
  private readonly terms = TermTable.create();

  constructor(given: readonly Constraint[]) {
    this.fresh = freshNames(given);
  }

  private emit(head: string, body: Expression): string {
    this.constraints.push(constraint(head, body));
    return head;
  }

  private nameOf(expression: Expression): string {
    if (expression.kind === 'shape') return expression.name;
    return memo(this.names, expression, () => this.define(this.fresh('n'), expression));
  }

  define(head: string, body: Expression): string {
    switch (body.kind) {
      case 'individual':
      case 'concept':
      case 'shape':
        return this.emit(head, body);
      case 'not':
        return this.emit(head, without(this.nameOf(body.operand)));
      case 'or':
        for (const operand of body.operands) this.define(head, operand);
        return body.operands.length > 0 ? head : this.emit(head, { kind: 'concept', name: BOTTOM });
      case 'and': {
        if (body.operands.length < 2) return this.define(head, body.operands[0] ?? { kind: 'concept', name: TOP });
        const [last, ...others] = body.operands.map((one) => this.nameOf(one)).reverse();
        return this.emit(
          head,
          both(
            others.reverse().reduce((all, one) => this.emit(this.fresh('n'), both(all, one))),
            last,
          ),
        );
      }
      case 'some':
        if ((body.min ?? 1) !== 1) throw outside(body);
        return this.along(head, body.path, this.nameOf(body.body));
      case 'every':
        return this.define(head, {
          kind: 'not',
          operand: { kind: 'some', path: body.path, body: { kind: 'not', operand: body.body } },
        });
      case 'equal':
      case 'disjoint':
        return this.compare(head, body);
      default:
        throw outside(body);
    }
  }

  /** A name for each state, which holds where the rest of the path can lead to the goal. */
  private along(head: string, path: Relation, goal: string): string {
    if (path.kind === 'role' || toPath(path, this.terms).kind === 'conjunction')
      return this.emit(head, next(path, goal));
    const { states, transitions, final } = this.automaton(path);
    for (const { from, label, to } of transitions) this.emit(from, next(label, to));
    for (const state of final) this.emit(state, shape(goal));
    return this.emit(head, shape(states[INITIAL]));
  }

  /** Runs both automata forwards from the guard, and carries any mismatch back to it. */
  compare(head: string, comparison: Comparison): string {
    if (comparison.guard === undefined) throw outside(comparison);
    const guard = this.emit(this.fresh('n'), { kind: 'individual', name: comparison.guard });
    const labels = new Map<string, Role>();
    const [one, other] = [comparison.path, comparison.other].map((path) => {
      const { states, transitions, final } = this.automaton(path);
      this.emit(states[INITIAL], shape(guard));
      for (const { from, label, to } of transitions) {
        this.emit(to, next(role(label.name, !label.inverse), from));
        labels.set(JSON.stringify(label), label);
      }
      return this.define(this.fresh('end'), { kind: 'or', operands: final.map(shape) });
    });
    const error = this.fresh('error');
    if (comparison.kind === 'disjoint') this.emit(error, both(one, other));
    for (const [has, lacks] of comparison.kind === 'equal'
      ? [
          [one, other],
          [other, one],
        ]
      : []) {
      this.emit(error, both(has, this.nameOf(without(lacks))));
    }
    for (const label of labels.values()) this.emit(error, next(label, error));
    return this.emit(head, both(guard, this.nameOf(without(error))));
  }

  private automaton(path: Relation): {
    states: string[];
    transitions: { from: string; label: Role; to: string }[];
    final: string[];
  } {
    const { roles, next: moves, final } = automatonOf(toPath(path, this.terms));
    const states = roles.map(() => this.fresh('q'));
    const transitions = moves.flatMap((targets, from) =>
      targets.map((to) => ({ from: states[from], label: roleName(this.terms, roles[to]), to: states[to] })),
    );
    return { states, transitions, final: [...final].map((state) => states[state]) };
  }
}

/** Constraints of the forms NC1 to NC6 under which the given shape names hold at the same nodes. */
export function normalForm(constraints: readonly Constraint[]): Constraint[] {
  const normaliser = new Normaliser(constraints);
  for (const one of constraints) {
    if (one.greatest) throw outside(one);
    normaliser.define(one.head, one.body);
  }
  return normaliser.constraints;
}

/** Replaces only the guarded comparisons by their normal form, which is how they are evaluated and rewritten. */
export function withoutGuardedComparisons(constraints: readonly Constraint[]): Constraint[] {
  const normaliser = new Normaliser(constraints);
  const fresh = freshNames(constraints);
  const replaced = new Map<Expression, Expression>();
  const replace = (expression: Expression): Expression =>
    memo(replaced, expression, () => {
      if ('other' in expression)
        return expression.guard === undefined ? expression : shape(normaliser.compare(fresh('comparison'), expression));
      if ('operand' in expression) return { ...expression, operand: replace(expression.operand) };
      if ('operands' in expression) return { ...expression, operands: expression.operands.map(replace) };
      return 'body' in expression ? { ...expression, body: replace(expression.body) } : expression;
    });
  const kept = constraints.map((one) => ({ ...one, body: replace(one.body) }));
  return [...kept, ...normaliser.constraints];
}
