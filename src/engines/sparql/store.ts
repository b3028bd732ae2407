/** An Oxigraph store that takes in the triples of a graph as queries come to need them. */
import { DataFactory } from 'n3';
import type { Graph } from '../../rdf/graph.js';
import { iriKey, type NodeTerm } from '../../rdf/terms.js';
import type { Triple } from '../../rdf/triple-list.js';
import type { TermId } from '../../rdf/vocabulary.js';
import { memo, NONE, unique } from '../../support/collections.js';
import { Encoding, oversizedNumber, type JsonRow } from './encoding.js';
import type { Footprint } from './footprint.js';
import type { Libraries, OxigraphStore } from './libraries.js';
import type { Destination, GraphName } from './print-query.js';

/** The value of $shapesGraph. */
export const SHAPES_GRAPH: NodeTerm = DataFactory.namedNode('urn:shacl-owl:shapes-graph');

const BATCH_SIZE = 8192;

/** How much of one graph the store holds. */
interface Part {
  graph: Graph;
  /** The graph's name in N-Quads. */
  label: string;
  complete: boolean;
  predicates: Set<TermId>;
  nodes: Set<TermId>;
  /** For a predicate, one of its values that Oxigraph cannot calculate with. */
  oversized: Map<TermId, TermId>;
}

function emptyPart(graph: Graph, label: string): Part {
  return { graph, label, complete: false, predicates: new Set(), nodes: new Set(), oversized: new Map() };
}

export class LazyStore implements Destination {
  readonly encoding: Encoding = new Encoding((query) => this.select(query));
  private readonly parts: Record<GraphName, Part>;
  private store: OxigraphStore | undefined;
  private supposed: readonly Triple[] = NONE;

  constructor(
    private readonly libraries: Libraries,
    data: Graph,
    shapes: Graph,
  ) {
    this.parts = { data: emptyPart(data, ''), shapes: emptyPart(shapes, `<${SHAPES_GRAPH.value}>`) };
  }

  /** Loads what the query can read. */
  provide({ predicates, readsShapesGraph, usesNumbers }: Footprint): void {
    this.providePart(this.parts.data, predicates, usesNumbers);
    if (readsShapesGraph) this.providePart(this.parts.shapes, 'any', usesNumbers);
  }

  /** Puts these triples into the data graph, in the place of those that were supposed before. */
  suppose(triples: readonly Triple[]): void {
    if (triples === this.supposed) return;
    const { terms } = this.parts.data.graph;
    const spell = (all: readonly Triple[]): string =>
      all.map((triple) => `${triple.map((id) => this.encoding.write(terms.term(id))).join(' ')} .`).join('\n');
    this.open().update(`DELETE DATA { ${spell(this.supposed)} } ; INSERT DATA { ${spell(triples)} }`);
    this.supposed = triples;
  }

  holds(name: GraphName, term: NodeTerm): boolean {
    const { nodes, graph } = this.parts[name];
    const id = graph.terms.find(term);
    const isSupposed = ([subject, , object]: Triple): boolean => subject === id || object === id;
    return nodes.has(id) || (name === 'data' && this.supposed.some(isSupposed));
  }

  /** Results come as JSON, since each of Oxigraph's term objects would hold memory until it is collected. */
  select(query: string): JsonRow[] {
    const json = this.open().query(query, { results_format: 'json' }) as string;
    return (JSON.parse(json) as { results: { bindings: JsonRow[] } }).results.bindings;
  }

  ask(query: string): boolean {
    return this.open().query(query) === true;
  }

  free(): void {
    this.store?.free();
    this.store = undefined;
  }

  private open(): OxigraphStore {
    return (this.store ??= this.libraries.createStore());
  }

  private providePart(part: Part, iris: Set<string> | 'any', usesNumbers: boolean): void {
    const { graph, oversized } = part;
    const wanted = iris === 'any' ? undefined : [...iris].map((iri) => graph.terms.findKey(iriKey(iri)));
    if (!part.complete) {
      for (const predicate of wanted ?? new Set(graph.outgoing.predicates)) this.loadPredicate(part, predicate);
      part.complete = wanted === undefined;
    }
    if (!usesNumbers) return;
    for (const [predicate, number] of oversized) {
      if (wanted?.includes(predicate) ?? true) throw oversizedNumber(graph.terms.term(number));
    }
  }

  private loadPredicate(part: Part, predicate: TermId): void {
    if (part.predicates.has(predicate)) return;
    const batch: Triple[] = [];
    for (const subject of part.graph.subjectsOf(predicate)) {
      for (const object of part.graph.objects(subject, predicate)) {
        if (batch.push([subject, predicate, object]) === BATCH_SIZE) this.load(part, batch.splice(0));
      }
    }
    if (batch.length > 0) this.load(part, batch);
    part.predicates.add(predicate);
  }

  private load({ graph: { terms }, label, nodes, oversized }: Part, triples: readonly Triple[]): void {
    const { encoding } = this;
    const literals = unique(triples.map(([, , object]) => object).filter((object) => terms.isLiteral(object)));
    encoding.classify(literals.map((id) => terms.term(id)));
    const tooLong = literals.find((id) => encoding.isOversized(terms.term(id)));
    if (tooLong !== undefined) oversized.set(triples[0][1], tooLong);

    const spellings = new Map<TermId, string>();
    const spell = (id: TermId): string => memo(spellings, id, () => encoding.write(terms.term(id)));
    let text = '';
    for (const [subject, predicate, object] of triples) {
      nodes.add(subject).add(object);
      text += `${spell(subject)} ${spell(predicate)} ${spell(object)} ${label} .\n`;
    }
    // Leniency admits the language tags that Turtle allows and BCP 47 does not.
    this.open().load(text, { format: 'nq', lenient: true, no_transaction: true });
  }
}
