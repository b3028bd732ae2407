/** Consistency: which nodes break which axioms. */
import { isInverse, isVisible, predicateOf, roleOf, TOP } from '../ontology/tbox.js';
import type { Restriction, Source } from '../ontology/tbox.js';
import { differingPair, identityOf } from '../rdf/identity.js';
import { inDatatype } from '../rdf/literals/index.js';
import { owl, type TermId } from '../rdf/vocabulary.js';
import { groupBy, memo, NONE, required, unique } from '../support/collections.js';
import { neighboursAlong } from './edges.js';
import type { Model } from './model.js';

export interface Clash {
  node: TermId;
  source: Source;
  /**
   * `class`: the node is in classes that exclude each other. `implied`: a node that it implies is.
   * `atMostOne`: it has several values. `roles`: it has edges that exclude each other.
   */
  kind: 'class' | 'implied' | 'atMostOne' | 'roles';
  /** The other data nodes and literals that take part. */
  values: readonly TermId[];
}

/** One clash for each node and broken axiom. */
export function findClashes(model: Model): Clash[] {
  const found = new Map<TermId, Map<Source, Clash>>();
  const report = (clash: Clash): void => {
    const bySource = memo(found, clash.node, () => new Map<Source, Clash>());
    if (!bySource.has(clash.source)) bySource.set(clash.source, clash);
  };
  findClassClashes(model, report);
  forEachExcess(model, (node, { source }, values) => {
    if (differingPair(model.terms, values)) report({ node, kind: 'atMostOne', source, values });
  });
  findSharedValues(model, report);
  findRoleClashes(model, report);
  return [...found.values()].flatMap((bySource) => [...bySource.values()]);
}

type Report = (clash: Clash) => void;

function findClassClashes(model: Model, report: Report): void {
  const { contexts, rules } = model.reasoner;
  const reportAll = (node: TermId, kind: Clash['kind'], concepts: readonly number[]): void => {
    for (const concept of concepts)
      report({ node, kind, source: required(rules.tbox.clashes.get(concept)), values: NONE });
  };
  let anyNode = false;
  for (let node = 0; node < model.graph.outgoing.nodeCount; node++) {
    const type = model.typeOf(node);
    anyNode ||= type !== undefined;
    if (!type || type.clashes.length === 0) continue;
    reportAll(
      node,
      'class',
      type.clashes.filter((concept) => type.concepts.has(concept)),
    );
    for (const child of model.demandedBy(node)) reportAll(node, 'implied', child.type.clashes);
  }
  // Something exists even when the data is empty.
  if (!anyNode) reportAll(owl.Thing, 'class', contexts.of(NONE).clashes);
}

/** Visits each data node whose values under an at-most-one restriction are not known to be one thing. */
export function forEachExcess(
  model: Model,
  visit: (node: TermId, restriction: Restriction, values: TermId[]) => void,
): void {
  const { graph, terms } = model;
  const { tbox, atMostOnes } = model.reasoner.rules;
  const counts = (value: TermId, { filler }: Restriction): boolean =>
    terms.isLiteral(value) && isVisible(filler)
      ? inDatatype(terms.literal(value), terms.value(filler))
      : model.has(value, filler);
  const check = (node: TermId, restriction: Restriction): void => {
    const neighbours = neighboursAlong(graph, node, restriction.role);
    if (neighbours.length < 2) return;
    const values = neighbours.filter((value) => counts(value, restriction));
    if (new Set(values.map((value) => identityOf(terms, value))).size > 1) visit(node, restriction, values);
  };

  if (tbox.atMostOnes.length === 0) return;
  const inverseGlobal = tbox.atMostOnes.some(({ subject, role }) => subject === TOP && isInverse(role));
  const directions = inverseGlobal ? [graph.outgoing, graph.incoming] : [graph.outgoing];
  for (let node = 0; node < graph.outgoing.nodeCount; node++) {
    const type = model.typeOf(node);
    if (!type) continue;
    for (const restriction of type.atMostOnes) check(node, restriction);
    for (const edges of directions) {
      const { predicates } = edges;
      for (let at = edges.start(node) + 1, start = at, end = edges.end(node); at < end; at++) {
        const isSecondValue =
          predicates[at] === predicates[at - 1] && (at === start || predicates[at] !== predicates[at - 2]);
        if (!isSecondValue) continue;
        for (const one of atMostOnes.global(roleOf(predicates[at], edges !== graph.outgoing))) check(node, one);
      }
    }
  }
}

/** An inverse-functional property with one data value at several nodes, however each of them spells it. */
function findSharedValues(model: Model, report: Report): void {
  const { graph, terms } = model;
  for (const { subject, role, filler, source } of model.reasoner.rules.tbox.atMostOnes) {
    if (subject !== TOP || !isInverse(role)) continue;
    const literals = graph.objectsOf(predicateOf(role)).filter((value) => terms.isLiteral(value));
    for (const spellings of groupBy(literals, (literal) => identityOf(terms, literal)).values()) {
      const holders = unique(spellings.flatMap((literal) => neighboursAlong(graph, literal, role)));
      const values = holders.filter((holder) => model.has(holder, filler));
      if (values.length > 1) report({ node: spellings[0], kind: 'atMostOne', source, values });
    }
  }
}

function findRoleClashes(model: Model, report: Report): void {
  const { graph, terms } = model;
  const identity = (value: TermId): string | TermId => identityOf(terms, value);
  for (const { role, other, source } of model.reasoner.rules.tbox.roleConflicts) {
    const predicate = predicateOf(role);
    for (const node of isInverse(role) ? graph.objectsOf(predicate) : graph.subjectsOf(predicate)) {
      const excluded = new Set((other === undefined ? [node] : neighboursAlong(graph, node, other)).map(identity));
      const values = neighboursAlong(graph, node, role).filter((value) => excluded.has(identity(value)));
      if (values.length > 0) report({ node, kind: 'roles', source, values });
    }
  }
}
