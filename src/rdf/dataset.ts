/** The RDF/JS `DatasetCore` view of a graph. */
import type { DatasetCore, Quad, Quad_Predicate, Quad_Subject, Term } from '@rdfjs/types';
import { DataFactory, Store } from 'n3';
import type { Graph } from './graph.js';
import type { TermTable } from './terms.js';
import type { Triple } from './triple-list.js';
import { ABSENT, type TermId } from './vocabulary.js';

type Pattern = Term | null | undefined;

export function toQuad(terms: TermTable, [subject, predicate, object]: Triple): Quad {
  return DataFactory.quad(
    terms.term(subject) as Quad_Subject,
    terms.term(predicate) as Quad_Predicate,
    terms.term(object),
  );
}

/** Graphs are immutable, so a view turns into a store of its own when it is first changed. */
abstract class CopyOnWrite implements DatasetCore {
  protected changed: DatasetCore | undefined;

  protected abstract count(): number;
  protected abstract quads(): Iterator<Quad>;
  protected abstract select(subject: Pattern, predicate: Pattern, object: Pattern): Quad[];

  get size(): number {
    return this.changed?.size ?? this.count();
  }

  add(quad: Quad): this {
    (this.changed ??= new Store([...this])).add(quad);
    return this;
  }

  delete(quad: Quad): this {
    (this.changed ??= new Store([...this])).delete(quad);
    return this;
  }

  has(quad: Quad): boolean {
    return this.match(quad.subject, quad.predicate, quad.object, quad.graph).size > 0;
  }

  match(subject?: Pattern, predicate?: Pattern, object?: Pattern, graph?: Pattern): DatasetCore {
    if (this.changed) return this.changed.match(subject, predicate, object, graph);
    return new Matches(graph && graph.termType !== 'DefaultGraph' ? [] : this.select(subject, predicate, object));
  }

  /** Keeps the index out of `JSON.stringify`. */
  toJSON(): Quad[] {
    return [...this];
  }

  [Symbol.iterator](): Iterator<Quad> {
    return this.changed?.[Symbol.iterator]() ?? this.quads();
  }
}

class Matches extends CopyOnWrite {
  constructor(private readonly found: Quad[]) {
    super();
  }

  protected count(): number {
    return this.found.length;
  }

  protected quads(): Iterator<Quad> {
    return this.found[Symbol.iterator]();
  }

  protected select(subject: Pattern, predicate: Pattern, object: Pattern): Quad[] {
    const fits = (pattern: Pattern, term: Term): boolean => !pattern || term.equals(pattern);
    return this.found.filter((q) => fits(subject, q.subject) && fits(predicate, q.predicate) && fits(object, q.object));
  }
}

export class GraphDataset extends CopyOnWrite {
  constructor(private readonly graph: Graph) {
    super();
  }

  /** The graph behind an unchanged view, so that it need not be interned again. */
  static unwrap(quads: Iterable<Quad>): Graph | undefined {
    return quads instanceof GraphDataset && !quads.changed ? quads.graph : undefined;
  }

  protected count(): number {
    return this.graph.size;
  }

  protected *quads(): Iterator<Quad> {
    const { outgoing, terms } = this.graph;
    for (let subject = 0; subject < outgoing.nodeCount; subject++) {
      for (let at = outgoing.start(subject); at < outgoing.end(subject); at++) {
        yield toQuad(terms, [subject, outgoing.predicates[at], outgoing.targets[at]]);
      }
    }
  }

  protected select(...pattern: [Pattern, Pattern, Pattern]): Quad[] {
    const { graph } = this;
    const [subject, predicate, object] = pattern.map((term) => (term ? graph.terms.find(term) : undefined));
    const found: Quad[] = [];
    if (subject === ABSENT || predicate === ABSENT || object === ABSENT) return found;
    const keep = (s: TermId, p: TermId, o: TermId): void => {
      if ((object ?? o) === o) found.push(toQuad(graph.terms, [s, p, o]));
    };
    if (predicate === undefined) {
      if (subject !== undefined) graph.outgoing.forEachEdge(subject, (p, o) => keep(subject, p, o));
      else if (object !== undefined) graph.incoming.forEachEdge(object, (p, s) => keep(s, p, object));
      else graph.forEach(keep);
    } else if (object === undefined) {
      for (const s of subject === undefined ? graph.subjectsOf(predicate) : [subject]) {
        for (const o of graph.objects(s, predicate)) keep(s, predicate, o);
      }
    } else if (subject === undefined) {
      for (const s of graph.subjects(predicate, object)) keep(s, predicate, object);
    } else if (graph.has(subject, predicate, object)) {
      keep(subject, predicate, object);
    }
    return found;
  }
}
