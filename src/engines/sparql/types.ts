/** What the SPARQL engine offers to the evaluator. */
import type { Literal } from '@rdfjs/types';
import type { Graph } from '../../rdf/graph.js';
import type { Triple } from '../../rdf/triple-list.js';
import type { TermId } from '../../rdf/vocabulary.js';
import type { Shape, SparqlConstraint, SparqlQuery } from '../../shapes/shape.js';
import type { Diagnostic } from '../../support/diagnostics.js';

export interface QueryUse {
  shape: Shape;
  query: SparqlQuery;
  role: 'constraint' | 'target';
}

/** Ids are those of the shapes graph's table; IRIs that it lacks are left out. */
export interface SparqlReads {
  /** Without rdf:type, whose patterns count under `classes`. */
  predicates: TermId[] | 'any';
  classes: TermId[] | 'any';
}

export interface SparqlEngine {
  /** A 'constraint-not-run' occurrence for each query that cannot run. */
  diagnostics: Diagnostic[];
  /** What the query's patterns could match in the data graph, $PATH included. */
  reads(query: SparqlQuery): SparqlReads;
  /** The graph's table must extend that of the shapes graph, and gains the terms that queries mention or compute. */
  open(graph: Graph): SparqlSession;
}

export interface SparqlSession {
  /** `values` gives the value nodes, which only ASK validators need. */
  violations(shape: Shape, constraint: SparqlConstraint, focus: TermId, values: () => TermId[]): SparqlViolation[];
  targets(shape: Shape, query: SparqlQuery): TermId[];
  /** The predicates whose triples the query can read, rdf:type among them. */
  predicates(shape: Shape, query: SparqlQuery): TermId[] | 'any';
  /** Until the next call, queries read these triples too. The graph must lack them. */
  suppose(triples: readonly Triple[]): void;
  /** Frees the WebAssembly memory that holds the graph. */
  close(): void;
}

export interface SparqlViolation {
  /** The binding of ?value, or else the focus node of a node shape. */
  value: TermId | undefined;
  /** The binding of ?path, if that is an IRI. */
  path: TermId | undefined;
  /** The binding of ?message, or else the filled templates of the constraint, or else those of the shape. */
  messages: Literal[];
}
