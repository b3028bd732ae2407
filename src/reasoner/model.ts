/** The austere canonical model (Def. 3.9): A_T, and below each data node a tree of implied nodes given by 2-types. */
import { isInverse, predicateOf, TOP, type Concept, type Existential } from '../ontology/tbox.js';
import { Graph } from '../rdf/graph.js';
import type { TermTable } from '../rdf/terms.js';
import type { TripleSource } from '../rdf/triple-list.js';
import type { TermId } from '../rdf/vocabulary.js';
import { memo, NONE } from '../support/collections.js';
import type { Diagnostics } from '../support/diagnostics.js';
import { PagedArray } from '../support/paged-array.js';
import type { ProgressListener } from '../support/progress.js';
import { joinABox, type ABox } from './abox.js';
import { completeABox, type Completion } from './completion.js';
import type { Context } from './contexts.js';
import type { Reasoner } from './reasoner.js';
import type { Configuration } from './successors.js';

export interface ModelOptions {
  /** False leaves out the implied nodes. */
  implied: boolean;
  onProgress?: ProgressListener;
}

export class Model {
  readonly abox: ABox;
  readonly terms: TermTable;
  /** A_T together with the ontology's other triples: all that constraints can read of the data nodes. */
  readonly graph: Graph;
  /** Whether there can be implied nodes at all. */
  readonly implies: boolean;
  private readonly completion: Completion;
  /** For each node that was asked about, the position of its configuration in `distinct`. */
  private readonly configurations: PagedArray;
  private readonly distinct: Configuration[] = [NONE];
  private readonly positions = new Map<Configuration, number>();
  private dataGraph: Graph | undefined;

  constructor(
    readonly reasoner: Reasoner,
    data: Graph,
    diagnostics: Diagnostics,
    options: ModelOptions,
  ) {
    const { ontology } = reasoner;
    this.abox = joinABox(ontology, data, diagnostics);
    const { terms, prefixes } = this.abox.graph;
    this.terms = terms;
    this.configurations = new PagedArray(terms.size, Int32Array);
    this.completion = completeABox(this.abox.graph, reasoner, options.onProgress);
    this.graph =
      ontology.graph.size === 0
        ? this.abox.graph
        : new Graph(terms, [this.completion.triples, ontology.schema], prefixes);
    this.implies = options.implied && ontology.tbox.existentials.length > 0;
  }

  /** The triples of the data graph as they were given. */
  get asserted(): Graph {
    return (this.dataGraph ??= new Graph(this.terms, [this.abox.data]));
  }

  /** A_T: facts only, even where the ontology was also passed as data. */
  get facts(): TripleSource {
    const schema = new Graph(this.terms, [this.reasoner.ontology.schema]);
    return {
      forEach: (visit) =>
        this.completion.triples.forEach((subject, predicate, object) => {
          if (!schema.has(subject, predicate, object)) visit(subject, predicate, object);
        }),
    };
  }

  /** Undefined for literals and for terms that are no data nodes. */
  typeOf(node: TermId): Context | undefined {
    return this.completion.types.of(node);
  }

  has(node: TermId, concept: Concept): boolean {
    return concept === TOP || (this.typeOf(node)?.concepts.has(concept) ?? false);
  }

  /** The implied nodes directly below a data node. */
  childrenOf(node: TermId): Configuration {
    return this.implies ? this.demandedBy(node) : NONE;
  }

  /** What the ontology demands below a data node, whether or not implied nodes are switched on. */
  demandedBy(node: TermId): Configuration {
    const type = this.typeOf(node);
    if (!type || type.successors.length === 0) return NONE;
    const position = this.configurations.get(node);
    return position > 0 ? this.distinct[position] : this.configure(node, type);
  }

  private configure(node: TermId, type: Context): Configuration {
    const configuration = this.reasoner.successors.of(type, (existential) => this.hasWitness(node, existential));
    this.configurations.set(
      node,
      memo(this.positions, configuration, () => this.distinct.push(configuration) - 1),
    );
    return configuration;
  }

  private hasWitness(node: TermId, { role, filler }: Existential): boolean {
    const edges = isInverse(role) ? this.graph.incoming : this.graph.outgoing;
    const predicate = predicateOf(role);
    for (
      let at = edges.seek(node, predicate), end = edges.end(node);
      at < end && edges.predicates[at] === predicate;
      at++
    ) {
      if (this.has(edges.targets[at], filler)) return true;
    }
    return false;
  }

  /** The data nodes that have implied children. */
  *roots(): Iterable<TermId> {
    if (!this.implies) return;
    for (let node = 0; node < this.graph.outgoing.nodeCount; node++) if (this.childrenOf(node).length > 0) yield node;
  }
}
