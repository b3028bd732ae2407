/** An immutable set of triples over interned terms. */
import type { Quad } from '@rdfjs/types';
import { append, NONE } from '../support/collections.js';
import { ShaclOwlError } from '../support/errors.js';
import { Adjacency } from './adjacency.js';
import { TermTable } from './terms.js';
import { TripleList, type TripleSource, type TripleVisitor } from './triple-list.js';
import type { TermId } from './vocabulary.js';

export type Prefixes = Readonly<Record<string, string>>;

export class Graph implements TripleSource {
  readonly outgoing: Adjacency;
  private reversed: Adjacency | undefined;
  private subjectsByPredicate: Map<TermId, TermId[]> | undefined;

  constructor(
    readonly terms: TermTable,
    sources: readonly TripleSource[],
    readonly prefixes: Prefixes = {},
  ) {
    this.outgoing = new Adjacency(terms.size, { forEach: (visit) => sources.forEach((one) => one.forEach(visit)) });
  }

  get size(): number {
    return this.outgoing.targets.length;
  }

  /** Edges from object to subject, indexed on first use. */
  get incoming(): Adjacency {
    return (this.reversed ??= new Adjacency(this.outgoing.nodeCount, { reverse: this.outgoing }));
  }

  forEach(visit: TripleVisitor): void {
    const { outgoing } = this;
    const { predicates, targets, nodeCount } = outgoing;
    for (let subject = 0, at = 0; subject < nodeCount; subject++) {
      for (const end = outgoing.end(subject); at < end; at++) visit(subject, predicates[at], targets[at]);
    }
  }

  has(subject: TermId, predicate: TermId, object: TermId): boolean {
    return this.outgoing.has(subject, predicate, object);
  }

  objects(subject: TermId, predicate: TermId): TermId[] {
    return this.outgoing.neighbours(subject, predicate);
  }

  subjects(predicate: TermId, object: TermId): TermId[] {
    return this.incoming.neighbours(object, predicate);
  }

  /** The distinct subjects that have the predicate. */
  subjectsOf(predicate: TermId): readonly TermId[] {
    if (!this.subjectsByPredicate) {
      const index = (this.subjectsByPredicate = new Map<TermId, TermId[]>());
      const { outgoing } = this;
      const { predicates, nodeCount } = outgoing;
      for (let subject = 0, at = 0; subject < nodeCount; subject++) {
        for (const start = at, end = outgoing.end(subject); at < end; at++) {
          if (at === start || predicates[at] !== predicates[at - 1]) append(index, predicates[at], subject);
        }
      }
    }
    return this.subjectsByPredicate.get(predicate) ?? NONE;
  }

  /** The distinct objects of the predicate. */
  objectsOf(predicate: TermId): TermId[] {
    const found = new Set<TermId>();
    for (const subject of this.subjectsOf(predicate)) {
      for (const object of this.objects(subject, predicate)) found.add(object);
    }
    return [...found];
  }

  /** The same triples over another table, which gains their terms. */
  copyInto(terms: TermTable): Graph {
    const ids: TermId[] = [];
    const translate = (id: TermId): TermId => (ids[id] ??= terms.internKey(this.terms.key(id)));
    const triples = new TripleList();
    this.forEach((subject, predicate, object) =>
      triples.add(translate(subject), translate(predicate), translate(object)),
    );
    return new Graph(terms, [triples], this.prefixes);
  }
}

/** Collects triples as they are parsed or generated. */
export class GraphBuilder {
  readonly triples = new TripleList();
  private readonly prefixes = new Map<string, string>();

  constructor(readonly terms: TermTable = TermTable.create()) {}

  add(subject: TermId, predicate: TermId, object: TermId): void {
    this.triples.add(subject, predicate, object);
  }

  /** Named graphs are read as their union. */
  addQuad({ subject, predicate, object }: Quad): void {
    if (predicate.termType !== 'NamedNode' || (subject.termType as string) === 'Literal') {
      const triple = `${subject.value} ${predicate.value} ${object.value}`;
      throw new ShaclOwlError('invalid-argument', `Not an RDF triple: ${JSON.stringify(triple)}.`);
    }
    this.triples.add(this.terms.intern(subject), this.terms.intern(predicate), this.terms.intern(object));
  }

  /** The first declaration of a prefix stands. */
  addPrefix(prefix: string, namespace: string): void {
    if (!this.prefixes.has(prefix)) this.prefixes.set(prefix, namespace);
  }

  build(): Graph {
    return new Graph(this.terms, [this.triples], Object.fromEntries(this.prefixes));
  }
}
