/** Consistency: which nodes break which axioms, and where that cannot be told. */
import { isInverse, isVisible, predicateOf, roleOf, TOP } from '../ontology/tbox.js';
import type { Restriction, Source } from '../ontology/tbox.js';
import { namerOf } from '../rdf/display.js';
import { DATATYPES } from '../rdf/literals/datatypes.js';
import { inDatatype, valueKey } from '../rdf/literals/index.js';
import type { TermTable } from '../rdf/terms.js';
import { NAMESPACES, owl, rdf, type TermId } from '../rdf/vocabulary.js';
import { groupBy, memo, NONE, required, unique } from '../support/collections.js';
import type { DiagnosticCode, Diagnostics } from '../support/diagnostics.js';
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
    if (surelyDiffer(model.terms, values)) report({ node, kind: 'atMostOne', source, values });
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

/** Equal exactly for terms that are known to be one thing. */
function identityOf(terms: TermTable, term: TermId): string | TermId {
  return terms.isLiteral(term) ? valueKey(terms.literal(term)) : term;
}

/** A literal of an unknown datatype may have the value of any other literal. */
function surelyDiffer(terms: TermTable, values: readonly TermId[]): boolean {
  if (values.some((value) => !terms.isLiteral(value))) return true;
  const known = values.filter((value) => {
    const { language, datatype } = terms.literal(value);
    return language !== '' || DATATYPES.has(datatype.value) || datatype.value === `${NAMESPACES.xsd}anyURI`;
  });
  return new Set(known.map((value) => identityOf(terms, value))).size > 1;
}

/** Visits each data node whose values under an at-most-one restriction are not known to be one thing. */
function forEachExcess(model: Model, visit: (node: TermId, restriction: Restriction, values: TermId[]) => void): void {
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

type Note = (code: DiagnosticCode, source: Source, node: TermId, value: TermId, fault: string) => void;

/** Notes, once for each axiom, a value of the data that may break it in a way that gives no clash. */
export function reportDataRanges(model: Model, diagnostics: Diagnostics): void {
  const { graph, terms } = model;
  const name = namerOf(graph);
  const noted = new Set<Source>();
  const note: Note = (code, source, node, value, fault) => {
    if (noted.size === noted.add(source).size) return;
    const involved = [...source.terms, node, value].map((id) => terms.term(id));
    diagnostics.add(code, `${name(value)} of ${name(node)} ${fault}, under ${source.text}`, involved);
  };
  noteValuesOutsideRanges(model, note);
  noteLiteralsBesideImplied(model, note);
  forEachExcess(model, (node, { source }, values) => {
    if (!surelyDiffer(terms, values))
      note('axiom-not-applied', source, node, values[0], 'cannot be compared with its other values');
  });
}

/** A datatype as range types nothing and is not checked, which matters only where a value may lie outside it. */
function noteValuesOutsideRanges(model: Model, note: Note): void {
  const { graph, terms } = model;
  for (const { subject, predicate, datatype, source } of model.reasoner.rules.tbox.dataRanges) {
    const iri = terms.value(datatype);
    const mayLieOutside = (value: TermId): boolean => !terms.isLiteral(value) || !inDatatype(terms.literal(value), iri);
    for (const node of graph.subjectsOf(predicate)) {
      // A stated class that no rule reads is not part of the node's type.
      if (!model.typeOf(node) || !(model.has(node, subject) || graph.has(node, rdf.type, subject))) continue;
      const outside = graph.objects(node, predicate).find(mayLieOutside);
      if (outside === undefined) continue;
      note('data-range-not-checked', source, node, outside, `is not known to be in ${namerOf(graph)(datatype)}`);
      break;
    }
  }
}

/** A literal takes no class, so it cannot absorb the implied value that an at-most-one restriction equates it with. */
function noteLiteralsBesideImplied(model: Model, note: Note): void {
  const { graph, terms } = model;
  const { tbox, reach } = model.reasoner.ontology;
  for (const { subject, role, filler, source } of tbox.atMostOnes) {
    if (filler !== TOP || isInverse(role) || !reach.roles.has(role)) continue;
    for (const node of graph.subjectsOf(predicateOf(role))) {
      if (!model.has(node, subject)) continue;
      const literal = neighboursAlong(graph, node, role).find((value) => terms.isLiteral(value));
      if (literal === undefined || !model.demandedBy(node).some(({ roles }) => roles.has(role))) continue;
      note('axiom-not-applied', source, node, literal, 'stays apart from an implied value');
      break;
    }
  }
}
