/** Which terms of an ontology are datatypes, and which properties take literals. */
import type { Graph } from '../rdf/graph.js';
import { NAMESPACES, owl, rdf, rdfs, type TermId } from '../rdf/vocabulary.js';
import { append, NONE, reachable } from '../support/collections.js';

const OTHER_DATATYPES: ReadonlySet<string> = new Set([
  ...['langString', 'dirLangString', 'PlainLiteral', 'XMLLiteral', 'HTML', 'JSON'].map((name) => NAMESPACES.rdf + name),
  ...['real', 'rational'].map((name) => NAMESPACES.owl + name),
  `${NAMESPACES.rdfs}Literal`,
]);

export function isDataRange(graph: Graph, node: TermId): boolean {
  const { terms } = graph;
  // A Boolean combination or an enumeration is a data range when its first member is one, or is a literal.
  const firstMembers = (one: TermId): TermId[] =>
    [owl.unionOf, owl.intersectionOf, owl.oneOf]
      .flatMap((constructor) => graph.objects(one, constructor))
      .flatMap((list) => graph.objects(list, rdf.first));
  return [...reachable([node], firstMembers)].some((one) => {
    if (terms.isLiteral(one)) return one !== node;
    const iri = terms.value(one);
    return (
      iri.startsWith(NAMESPACES.xsd) ||
      OTHER_DATATYPES.has(iri) ||
      graph.has(one, rdf.type, rdfs.Datatype) ||
      graph.has(one, rdf.type, owl.DataRange) ||
      graph.objects(one, owl.onDatatype).length + graph.objects(one, owl.datatypeComplementOf).length > 0
    );
  });
}

/** By declaration, by a datatype as range or filler, or through the property hierarchy. */
export function findDataProperties(graph: Graph): Set<TermId> {
  const direct: TermId[] = [];
  const related = new Map<TermId, TermId[]>();
  graph.forEach((subject, predicate, object) => {
    if (predicate === rdf.type && object === owl.DatatypeProperty) direct.push(subject);
    else if (predicate === rdfs.range && isDataRange(graph, object)) direct.push(subject);
    else if (predicate === rdfs.subPropertyOf || predicate === owl.equivalentProperty) {
      append(related, subject, object);
      append(related, object, subject);
    } else if (predicate === owl.onProperty) {
      const fillers = [owl.someValuesFrom, owl.allValuesFrom, owl.onDataRange, owl.onClass];
      if (fillers.some((kind) => graph.objects(subject, kind).some((filler) => isDataRange(graph, filler)))) {
        direct.push(object);
      }
    }
  });
  const declaredOtherwise = (property: TermId): boolean =>
    graph.has(property, rdf.type, owl.ObjectProperty) || graph.has(property, rdf.type, owl.AnnotationProperty);
  return reachable(direct, (property) => (related.get(property) ?? NONE).filter((one) => !declaredOtherwise(one)));
}
