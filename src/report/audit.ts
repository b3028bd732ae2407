/** Compares a validation with the one that plain SHACL gives. */
import { readOntology, type Ontology } from '../ontology/ontology.js';
import { Graph } from '../rdf/graph.js';
import type { Limits } from '../support/limits.js';

/** The empty ontology over the same table of terms, so that a node has one id with and without. */
export function withoutOntology({ graph }: Ontology, limits: Limits): Ontology {
  return readOntology(new Graph(graph.terms, [], graph.prefixes), limits);
}
