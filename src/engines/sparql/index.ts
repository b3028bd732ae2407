/** SHACL-SPARQL: constraints, custom components and targets, run by Oxigraph. */
import { ABSENT, iriKey, type TermTable } from '../../rdf/terms.js';
import type { TermId } from '../../rdf/vocabulary.js';
import type { Shape, ShapesGraph } from '../../shapes/shape.js';
import { sortedUnique } from '../../support/collections.js';
import { Diagnostics } from '../../support/diagnostics.js';
import { RDF_TYPE, type Footprint } from './footprint.js';
import { loadLibraries } from './libraries.js';
import { prepareQueries, type QueryUse } from './prepare.js';
import { Session } from './session.js';
import type { SparqlEngine, SparqlReads } from './types.js';

export type { SparqlEngine, SparqlReads, SparqlSession, SparqlViolation } from './types.js';

/** Whether the shapes have any query, so that `loadSparql` is worth its cost. */
export function usesSparql({ shapes }: ShapesGraph): boolean {
  return shapes.some((shape) => queriesOf(shape).length > 0);
}

/** Loads the parser and the engine, and parses and checks every query. */
export async function loadSparql({ graph, shapes }: ShapesGraph): Promise<SparqlEngine> {
  const libraries = await loadLibraries();
  const queries = prepareQueries(shapes.flatMap(queriesOf), graph, libraries);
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
      const uses = [...(queries.get(query)?.values() ?? [])];
      const footprints = uses.flatMap((use) => ('refusal' in use ? [] : [use.footprint]));
      return readsOf(footprints, graph.terms);
    },
    open: (data) => new Session(queries, libraries, graph, data),
  };
}

function queriesOf(shape: Shape): QueryUse[] {
  const uses: QueryUse[] = [];
  for (const one of shape.targets) if (one.kind === 'sparql') uses.push({ shape, query: one.query, role: 'target' });
  for (const one of shape.constraints) {
    if (one.kind === 'sparql') uses.push({ shape, query: one.query, role: 'constraint' });
  }
  return uses;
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
