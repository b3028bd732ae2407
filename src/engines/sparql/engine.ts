/** The queries of one shapes graph, checked and ready to run on any data graph. */
import type { Graph } from '../../rdf/graph.js';
import { iriKey, type TermTable } from '../../rdf/terms.js';
import { ABSENT, type TermId } from '../../rdf/vocabulary.js';
import { sortedUnique } from '../../support/collections.js';
import { Diagnostics } from '../../support/diagnostics.js';
import { RDF_TYPE, type Footprint } from './footprint.js';
import type { Libraries } from './libraries.js';
import { prepareQueries } from './prepare.js';
import { Session } from './session.js';
import type { QueryUse, SparqlEngine, SparqlReads } from './types.js';

export function createEngine(uses: readonly QueryUse[], graph: Graph, libraries: Libraries): SparqlEngine {
  const queries = prepareQueries(uses, graph, libraries);
  const diagnostics = new Diagnostics();
  for (const [query, byShape] of queries) {
    for (const [shape, prepared] of byShape) {
      if (!('refusal' in prepared)) continue;
      const sources = [shape.node, query.node].map((id) => graph.terms.term(id));
      diagnostics.add('constraint-not-run', prepared.refusal, sources);
    }
  }
  return {
    diagnostics: diagnostics.list(),
    reads(query) {
      const prepared = [...(queries.get(query)?.values() ?? [])];
      const footprints = prepared.flatMap((one) => ('refusal' in one ? [] : [one.footprint]));
      return readsOf(footprints, graph.terms);
    },
    open: (data) => new Session(queries, libraries, graph, data),
  };
}

function readsOf(footprints: readonly Footprint[], terms: TermTable): SparqlReads {
  const known = <T>(parts: (Iterable<T> | 'any')[], find: (item: T) => TermId): TermId[] | 'any' => {
    if (parts.includes('any')) return 'any';
    return sortedUnique(parts.flatMap((part) => [...(part as Iterable<T>)].map(find))).filter((id) => id !== ABSENT);
  };
  return {
    predicates: known(
      footprints.map(({ predicates }) => predicates),
      (iri: string) => (iri === RDF_TYPE ? ABSENT : terms.findKey(iriKey(iri))),
    ),
    classes: known(
      footprints.map(({ classes }) => classes),
      terms.find.bind(terms),
    ),
  };
}
