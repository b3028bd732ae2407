/** Axioms to the normal forms F1 to F4. Whatever is applied follows from the ontology; the rest is reported. */
import type { TermTable } from '../rdf/terms.js';
import { owl, rdfs, type TermId } from '../rdf/vocabulary.js';
import { append, memo, reachable, unique } from '../support/collections.js';
import type { DiagnosticCode } from '../support/diagnostics.js';
import { operandsOf, type Expression, type Expressions } from './expressions.js';
import type { Axiom } from './read-axioms.js';
import { addHelper, emptyTBox, inverseOf, predicateOf, TOP } from './tbox.js';
import type { Concept, Role, Source, Sourced, TBox } from './tbox.js';

export type Reporter = (code: DiagnosticCode, source: Source, reason: string) => void;

export interface Signature {
  terms: TermTable;
  expressions: Expressions;
  dataProperties: ReadonlySet<TermId>;
}

type Counting = Extract<Expression, { kind: 'min' | 'max' }>;

function isTop(expression: Expression): boolean {
  if (expression.kind === 'datatype') return expression.term === rdfs.Literal;
  return expression.kind === 'class' && (expression.term === TOP || expression.term === rdfs.Resource);
}

/** ∀, ≤, ¬ and ≥n have no Horn converse: nothing in the data can show that a node meets them. */
function lacksConverse(expression: Expression): boolean {
  if (expression.kind === 'min') return expression.count > 1;
  return ['all', 'max', 'not', 'unsupported', 'ill-formed', 'datatype'].includes(expression.kind);
}

class Normaliser {
  readonly tbox: TBox = emptyTBox();
  private readonly names = new Map<Expression, Concept>();
  private readonly spelledOut = new Set<string>();
  private readonly bottoms = new Map<Source, Concept>();
  /** Who is said to meet each expression that lacks a converse. */
  private readonly given = new Map<Expression, { subject: Concept; from: Sourced }[]>();
  private readonly opaque = new Set<Expression>();

  constructor(
    private readonly signature: Signature,
    private readonly report: Reporter,
  ) {}

  add(axiom: Axiom): void {
    const from = { source: axiom.source };
    switch (axiom.kind) {
      case 'subClass':
        return this.include(axiom.sub, axiom.sup, from);
      case 'disjointClasses':
        return this.keepApart(axiom.members, from);
      case 'instance':
        return this.include(
          this.signature.expressions.make({ kind: 'oneOf', members: [axiom.node] }),
          axiom.type,
          from,
        );
      case 'subRole':
        if (axiom.links.length > 1) this.tbox.chains.push({ links: axiom.links, role: axiom.sup, ...from });
        else this.tbox.roleInclusions.push({ sub: axiom.links[0], sup: axiom.sup, ...from });
        return;
      case 'roleConflict':
        this.tbox.roleConflicts.push({ role: axiom.role, other: axiom.other, ...from });
        return;
      case 'skipped':
        return this.report(axiom.code, axiom.source, axiom.reason);
    }
  }

  /** A node that the ontology gives a filler without a converse is a witness for it. */
  finish(): TBox {
    for (const expression of this.opaque) {
      for (const { subject, from } of this.given.get(expression) ?? [])
        this.imply([subject], this.helper(expression), from);
    }
    return this.tbox;
  }

  private include(sub: Expression, sup: Expression, from: Sourced): void {
    if (sup === this.signature.expressions.thing) return;
    for (const disjunct of reachable([sub], (one) => (one.kind === 'or' ? one.operands : []))) {
      if (disjunct.kind === 'or' || !this.recognisable(disjunct, from)) continue;
      if (sup.kind === 'class') this.derive(disjunct, this.consequence(sup, from), from);
      else this.demand(this.cause(disjunct, from), sup, from);
    }
  }

  private keepApart(members: readonly Expression[], from: Sourced): void {
    const concepts = members.filter((one) => this.recognisable(one, from)).map((one) => this.cause(one, from));
    // Halving keeps the number of inclusions at n log n.
    const separate = (group: Concept[]): void => {
      if (group.length <= 8) {
        group.forEach((one, at) =>
          group.slice(at + 1).forEach((other) => this.imply([one, other], this.bottom(from), from)),
        );
        return;
      }
      const halves = [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];
      const unions = halves.map((half) => {
        const union = addHelper(this.tbox, 'one of several disjoint classes');
        for (const concept of half) this.imply([concept], union, from);
        separate(half);
        return union;
      });
      this.imply(unions, this.bottom(from), from);
    };
    separate(concepts);
  }

  private imply(body: readonly Concept[], head: Concept, from: Sourced): void {
    const needed = unique(body).filter((concept) => concept !== TOP);
    if (head !== TOP && !needed.includes(head))
      this.tbox.inclusions.push({ body: needed.length > 0 ? needed : [TOP], head, ...from });
  }

  private bottom({ source }: Sourced): Concept {
    const concept = memo(this.bottoms, source, () => addHelper(this.tbox, '⊥'));
    this.tbox.clashes.set(concept, source);
    return concept;
  }

  private helper(expression: Expression): Concept {
    return memo(this.names, expression, () => addHelper(this.tbox, expression.text));
  }

  /** The helper for the expression, with one direction of its definition added on first use. */
  private define(
    expression: Expression,
    direction: string,
    from: Sourced,
    spell: (name: Concept, from: Sourced) => void,
  ): Concept {
    const name = this.helper(expression);
    if (!this.spelledOut.has(direction + name)) {
      this.spelledOut.add(direction + name);
      spell(name, { source: from.source, definitional: true });
    }
    return name;
  }

  private isDataRole(role: Role): boolean {
    return this.signature.dataProperties.has(predicateOf(role));
  }

  private skip(expression: Expression, side: string, { source }: Sourced): void {
    const code = expression.kind === 'ill-formed' ? 'axiom-ill-formed' : 'axiom-not-applied';
    this.report(code, source, `${expression.text} on the ${side}`);
  }

  // The left side: what makes a node a member.

  /** Whether the expression can stand on the left. In a union, a disjunct that cannot is dropped alone. */
  private recognisable(expression: Expression, from: Sourced): boolean {
    const needed = reachable([expression], (one) => (one.kind === 'or' || lacksConverse(one) ? [] : operandsOf(one)));
    const obstacle = [...needed].find((one) => lacksConverse(one) && !isTop(one));
    if (obstacle) this.skip(obstacle, 'left', from);
    return !obstacle;
  }

  /** A concept that every member of the expression has. */
  private cause(expression: Expression, from: Sourced): Concept {
    if (isTop(expression)) return TOP;
    if (expression.kind === 'class' && this.signature.terms.isIri(expression.term)) return expression.term;
    if (expression.kind === 'class') return this.helper(expression);
    if (!lacksConverse(expression))
      return this.define(expression, '⊑', from, (name, as) => this.derive(expression, name, as));
    this.opaque.add(expression);
    return this.helper(expression);
  }

  /** expression ⊑ head */
  private derive(expression: Expression, head: Concept, from: Sourced): void {
    switch (expression.kind) {
      case 'and':
        return this.imply(
          expression.operands.map((one) => this.cause(one, from)),
          head,
          from,
        );
      case 'or':
        for (const one of expression.operands)
          if (this.recognisable(one, from)) this.imply([this.cause(one, from)], head, from);
        return;
      case 'oneOf':
        for (const node of expression.members) this.tbox.conceptFacts.push({ node, concept: head, ...from });
        return;
      case 'min':
        if (expression.count === 0) return this.imply([], head, from);
        return this.deriveFromValue(expression.role, expression.filler, head, from);
      case 'value': {
        const { role, value } = expression;
        if (this.signature.terms.isLiteral(value))
          this.tbox.definingValues.push({ concept: head, role, value, ...from });
        else
          this.deriveFromValue(role, this.signature.expressions.make({ kind: 'oneOf', members: [value] }), head, from);
        return;
      }
      default:
        return this.imply([this.cause(expression, from)], head, from);
    }
  }

  /** ∃role.filler ⊑ head is filler ⊑ ∀role⁻.head. */
  private deriveFromValue(role: Role, filler: Expression, head: Concept, from: Sourced): void {
    this.tbox.universals.push({ subject: this.cause(filler, from), role: inverseOf(role), filler: head, ...from });
  }

  // The right side: what members must be.

  /** A concept whose members all meet the expression. */
  private consequence(expression: Expression, from: Sourced): Concept {
    if (expression.kind !== 'class')
      return this.define(expression, '⊒', from, (name, as) => this.demand(name, expression, as));
    if (expression.term === owl.Nothing) return this.bottom(from);
    return this.signature.terms.isIri(expression.term) ? expression.term : this.helper(expression);
  }

  /** subject ⊑ expression */
  private demand(subject: Concept, expression: Expression, from: Sourced): void {
    if (lacksConverse(expression)) append(this.given, expression, { subject, from });
    switch (expression.kind) {
      case 'class':
        return this.imply([subject], this.consequence(expression, from), from);
      case 'and':
        for (const one of reachable<Expression>([expression], (all) => (all.kind === 'and' ? all.operands : []))) {
          if (one.kind !== 'and') this.demand(subject, one, from);
        }
        return;
      case 'not':
        return this.exclude(subject, expression.filler, from);
      case 'all':
        return this.demandOfAll(subject, expression.role, expression.filler, from);
      case 'min':
        return this.demandSome(subject, expression, from);
      case 'max':
        return this.demandAtMost(subject, expression, from);
      case 'value':
        this.tbox.impliedValues.push({ concept: subject, role: expression.role, value: expression.value, ...from });
        return;
      default:
        return this.skip(expression, 'right', from);
    }
  }

  private exclude(subject: Concept, excluded: Expression, from: Sourced): void {
    if (this.recognisable(excluded, from)) this.imply([subject, this.cause(excluded, from)], this.bottom(from), from);
  }

  private demandOfAll(subject: Concept, role: Role, filler: Expression, from: Sourced): void {
    if (filler.kind === 'datatype' && subject === TOP) {
      this.tbox.dataRanges.push({ predicate: predicateOf(role), datatype: filler.term, ...from });
    } else if (filler.kind === 'class' && filler.term === owl.Nothing) {
      const { expressions } = this.signature;
      this.exclude(subject, expressions.make({ kind: 'min', count: 1, role, filler: expressions.thing }), from);
    } else if (filler !== this.signature.expressions.thing) {
      this.tbox.universals.push({ subject, role, filler: this.consequence(filler, from), ...from });
    }
  }

  private demandSome(subject: Concept, expression: Counting, from: Sourced): void {
    const { count, role, filler } = expression;
    if (count === 0) return;
    if (this.isDataRole(role)) return this.report('data-existential', from.source, expression.text);
    if (count > 1) this.report('axiom-weakened', from.source, expression.text);
    if (filler.kind === 'oneOf' && filler.members.length === 1) {
      this.tbox.impliedValues.push({ concept: subject, role, value: filler.members[0], ...from });
      return;
    }
    // The filler's name is equivalent to it, so that a data node which meets the filler is a witness (§10).
    const name = isTop(filler) ? TOP : this.consequence(filler, from);
    if (filler.kind !== 'class') this.cause(filler, from);
    const obstacle = [...reachable([filler], operandsOf)].find(lacksConverse);
    if (obstacle) this.report('redundant-successor', from.source, obstacle.text);
    this.tbox.existentials.push({ subject, role, filler: name, index: this.tbox.existentials.length, ...from });
  }

  private demandAtMost(subject: Concept, expression: Counting, from: Sourced): void {
    const { count, role, filler } = expression;
    if (count > 1) return this.skip(expression, 'right', from);
    if (count === 0)
      return this.exclude(subject, this.signature.expressions.make({ kind: 'min', count: 1, role, filler }), from);
    if (filler.kind === 'datatype' && !isTop(filler))
      this.tbox.atMostOnes.push({ subject, role, filler: filler.term, ...from });
    else if (this.recognisable(filler, from))
      this.tbox.atMostOnes.push({ subject, role, filler: this.cause(filler, from), ...from });
  }
}

export function normalise(axioms: readonly Axiom[], signature: Signature, report: Reporter): TBox {
  const normaliser = new Normaliser(signature, report);
  for (const axiom of axioms) normaliser.add(axiom);
  return normaliser.finish();
}
