/** Constraints as the formulas that the evaluator and the rewriting work on. */
import type { TermTable } from '../rdf/terms.js';
import { rdf } from '../rdf/vocabulary.js';
import { Formulas, type Formula, type Name } from '../shapes/formulas.js';
import { alternative, invert, isShort, sequence, step, type Path, type Step } from '../shapes/paths.js';
import type { NodeTest, TermTest } from '../shapes/shape.js';
import { Strata } from '../shapes/strata.js';
import { groupBy, memo } from '../support/collections.js';
import { ShaclOwlError } from '../support/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../support/limits.js';
import { conceptId } from './knowledge.js';
import { show } from './notation.js';
import { BOTTOM, TOP, type Constraint, type Expression, type Relation } from './syntax.js';

export function toPath(relation: Relation, terms: TermTable): Path {
  const parts = (): Path[] => ('parts' in relation ? relation.parts.map((part) => toPath(part, terms)) : []);
  switch (relation.kind) {
    case 'role':
      return step(terms.internKey(relation.name), relation.inverse);
    case 'union':
      return alternative(parts());
    case 'composition':
      return sequence(parts());
    case 'star':
      return { kind: 'zeroOrMore', part: toPath(relation.part, terms) };
    case 'inverse':
      return invert(toPath(relation.part, terms));
    default:
      if (
        relation.kind === 'intersection' &&
        relation.parts.length > 0 &&
        relation.parts.every(({ kind }) => kind === 'role')
      ) {
        return { kind: 'conjunction', parts: parts() as Step[] };
      }
      throw new ShaclOwlError(
        'invalid-argument',
        `${show(relation)} belongs to SHACL^b, which only evaluateBinary takes.`,
      );
  }
}

export function toTermTest({ parameter, values }: Expression & { kind: 'termTest' }, terms: TermTable): TermTest {
  switch (parameter) {
    case 'pattern':
      return { kind: parameter, pattern: values[0], flags: values[1] ?? '' };
    case 'minLength':
    case 'maxLength':
      return { kind: parameter, length: Number(values[0]) };
    case 'languageIn':
      return { kind: parameter, members: values.map((value) => terms.internKey(value)) };
    case 'datatype':
    case 'nodeKind':
    case 'minExclusive':
    case 'minInclusive':
    case 'maxExclusive':
    case 'maxInclusive':
      return { kind: parameter, term: terms.internKey(values[0]) };
    default:
      throw new ShaclOwlError('invalid-argument', `There is no term test ${JSON.stringify(parameter)}.`);
  }
}

/** A set of constraints, with one name for each shape name. It is also a setting for the quadruple table. */
export class Definitions {
  readonly formulas: Formulas = new Formulas();
  readonly limits: Limits = DEFAULT_LIMITS;
  readonly strata: Strata = new Strata(this.formulas, this.limits);
  readonly names: Map<string, Name> = new Map();
  private readonly converted = new Map<Expression, Formula>();

  constructor(
    constraints: readonly Constraint[],
    readonly terms: TermTable,
  ) {
    const byHead = groupBy(constraints, ({ head }) => head);
    for (const [head, own] of byHead)
      this.names.set(head, this.formulas.name(head, own.some(({ greatest }) => greatest) ? 'greatest' : 'least'));
    for (const [head, name] of this.names) {
      name.definition.body = this.formulas.or((byHead.get(head) ?? []).map(({ body }) => this.formulaOf(body)));
    }
  }

  private formulaOf(expression: Expression): Formula {
    return memo(this.converted, expression, () => this.convert(expression));
  }

  private convert(expression: Expression): Formula {
    const { formulas, terms } = this;
    const test = (nodeTest: NodeTest): Formula => formulas.test(nodeTest);
    const is = (name: string): Formula => test({ kind: 'in', members: [terms.internKey(name)] });
    switch (expression.kind) {
      case 'individual':
        return is(expression.name);
      case 'concept':
        if (expression.name === TOP || expression.name === BOTTOM) return formulas.constant(expression.name === TOP);
        return test({ kind: 'class', term: conceptId(terms, expression.name) });
      case 'shape':
        return this.names.get(expression.name) ?? formulas.false;
      case 'not':
        return formulas.not(this.formulaOf(expression.operand));
      case 'and':
      case 'or':
        return formulas.junction(
          expression.kind,
          expression.operands.map((one) => this.formulaOf(one)),
        );
      case 'some':
        return formulas.some(toPath(expression.path, terms), this.formulaOf(expression.body), expression.min);
      case 'every':
        return formulas.every(toPath(expression.path, terms), this.formulaOf(expression.body));
      case 'closed':
        return formulas.closed([rdf.type, ...expression.allowed.map((name) => terms.internKey(name))]);
      case 'termTest':
        return test(toTermTest(expression, terms));
      default: {
        const other = toPath(expression.other, terms);
        if (!isShort(other))
          throw new ShaclOwlError(
            'invalid-argument',
            `${show(expression)} compares two compound paths, and so needs a guard.`,
          );
        const comparison = formulas.compare(
          expression.kind === 'equal' ? 'equals' : 'disjoint',
          toPath(expression.path, terms),
          other,
        );
        return formulas.and([expression.guard === undefined ? formulas.true : is(expression.guard), comparison]);
      }
    }
  }
}
