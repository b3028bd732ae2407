/** Tells an ontology's assertions about individuals from its axioms, declarations and annotations. */
import type { Graph } from '../rdf/graph.js';
import { TripleList } from '../rdf/triple-list.js';
import { NAMESPACES, owl, rdf, rdfs, type TermId } from '../rdf/vocabulary.js';
import { memo, reachable } from '../support/collections.js';
import { predicateOf, type TBox } from './tbox.js';

/** Predicates whose subject and object are both classes or properties. */
// prettier-ignore
export const AXIOM_PREDICATES: ReadonlySet<TermId> = new Set([
  rdfs.subClassOf, rdfs.subPropertyOf, rdfs.domain, rdfs.range, owl.equivalentClass, owl.disjointWith,
  owl.disjointUnionOf, owl.equivalentProperty, owl.inverseOf, owl.propertyDisjointWith, owl.propertyChainAxiom,
  owl.hasKey, owl.intersectionOf, owl.unionOf, owl.complementOf, owl.oneOf, owl.onProperty,
]);

const SCHEMA_NAMESPACES: readonly string[] = [NAMESPACES.owl, NAMESPACES.sh, 'http://www.w3.org/2003/11/swrl#'];
const SCHEMA_TYPES: readonly TermId[] = [rdfs.Class, rdfs.Datatype, rdf.Property, rdf.List];
const INDIVIDUAL_TYPES: readonly TermId[] = [owl.Thing, owl.Nothing, owl.NamedIndividual];
const INDIVIDUAL_PREDICATES: readonly TermId[] = [owl.sameAs, owl.differentFrom];

export interface Facts {
  /** The triples that join the ABox. */
  facts: TripleList;
  /** All other triples, which only constraints read. */
  schema: TripleList;
  /** Individuals that may be named in no fact. */
  individuals: TermId[];
}

export function separateFacts(graph: Graph, tbox: TBox): Facts {
  const { terms } = graph;
  const known = new Map<TermId, boolean>();
  const isSchemaTerm = (term: TermId): boolean =>
    memo(known, term, () => SCHEMA_NAMESPACES.some((namespace) => terms.value(term).startsWith(namespace)));
  const isSchemaTriple = (predicate: TermId, object: TermId): boolean =>
    predicate === rdf.type
      ? (isSchemaTerm(object) || SCHEMA_TYPES.includes(object)) && !INDIVIDUAL_TYPES.includes(object)
      : (isSchemaTerm(predicate) || AXIOM_PREDICATES.has(predicate)) && !INDIVIDUAL_PREDICATES.includes(predicate);

  const entities = new Set<TermId>();
  const roles = [...tbox.universals, ...tbox.existentials, ...tbox.atMostOnes].map(({ role }) => role);
  const properties = new Set([...roles, ...tbox.roleInclusions.map(({ sub }) => sub)].map(predicateOf));
  const individuals = tbox.conceptFacts.map(({ node }) => node);
  graph.forEach((subject, predicate, object) => {
    if (AXIOM_PREDICATES.has(predicate)) entities.add(subject).add(object);
    else if (predicate === rdf.type && isSchemaTriple(predicate, object)) entities.add(subject);
    else if (terms.value(predicate).startsWith(NAMESPACES.sh)) entities.add(subject);
    if (predicate !== rdf.type) return;
    if (object === owl.ObjectProperty || object === owl.DatatypeProperty) properties.add(subject);
    if (INDIVIDUAL_TYPES.includes(object)) individuals.push(subject);
  });
  for (const individual of individuals) entities.delete(individual);

  const isAssertion = (subject: TermId, predicate: TermId, object: TermId): boolean => {
    if (isSchemaTriple(predicate, object) || predicate === rdf.first || predicate === rdf.rest) return false;
    if (predicate === rdf.type) return terms.isIri(object) && object !== owl.Thing && object !== owl.NamedIndividual;
    // About a class or a property, only a logical property makes an assertion (punning); the rest annotates.
    return (
      !entities.has(subject) || (properties.has(predicate) && !graph.has(predicate, rdf.type, owl.AnnotationProperty))
    );
  };
  const values: TermId[] = [];
  graph.forEach((subject, predicate, object) => {
    if (isAssertion(subject, predicate, object)) values.push(object);
  });
  const listsOfFacts = reachable(values, (cell) => [
    ...graph.objects(cell, rdf.first),
    ...graph.objects(cell, rdf.rest),
  ]);

  const result = { facts: new TripleList(), schema: new TripleList(), individuals };
  graph.forEach((subject, predicate, object) => {
    const inList = (predicate === rdf.first || predicate === rdf.rest) && listsOfFacts.has(subject);
    (inList || isAssertion(subject, predicate, object) ? result.facts : result.schema).add(subject, predicate, object);
  });
  return result;
}
