/** Running the queries over one data graph, and turning their solutions into violations (SHACL §5.3, §6.3). */
import type { Literal, Term } from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { Triple as TriplePattern } from 'sparqljs';
import { mergePrefixes, showTerm } from '../../rdf/display.js';
import type { Graph, Prefixes } from '../../rdf/graph.js';
import { iriKey, type NodeTerm } from '../../rdf/terms.js';
import type { Triple } from '../../rdf/triple-list.js';
import { ABSENT, NAMESPACES, type TermId } from '../../rdf/vocabulary.js';
import { PLACEHOLDER } from '../../shapes/messages.js';
import type { Shape, SparqlConstraint, SparqlQuery } from '../../shapes/shape.js';
import { memo, NONE, required, unique } from '../../support/collections.js';
import { ShaclOwlError } from '../../support/errors.js';
import { readTerm } from './encoding.js';
import type { Bindings } from './footprint.js';
import type { Libraries } from './libraries.js';
import { cannotRun, type PreparedQueries, type RunnableQuery } from './prepare.js';
import { OWN, printQuery } from './print-query.js';
import { LazyStore } from './store.js';
import { isTerm, Refusal } from './syntax.js';
import type { SparqlSession, SparqlViolation } from './types.js';

export class Session implements SparqlSession {
  private store: LazyStore | undefined;
  private supposed: readonly Triple[] = NONE;
  private readonly prefixes: Prefixes;

  constructor(
    private readonly queries: PreparedQueries,
    private readonly libraries: Libraries,
    private readonly shapesGraph: Graph,
    private readonly graph: Graph,
  ) {
    this.prefixes = mergePrefixes(shapesGraph.prefixes, graph.prefixes);
  }

  violations(shape: Shape, constraint: SparqlConstraint, focus: TermId, values: () => TermId[]): SparqlViolation[] {
    const { terms } = this.graph;
    const query = this.runnable(shape, constraint.query);
    const bindings = new Map(query.bindings).set('this', terms.term(focus));
    if (constraint.query.form === 'ask') {
      return values()
        .map((value) => new Map(bindings).set('value', terms.term(value)))
        .filter((withValue) => this.solutions(query, withValue).length === 0)
        .map((withValue) => this.violation(shape, constraint, focus, withValue));
    }
    return this.solutions(query, bindings).map((solution) => {
      if (!isTrue(solution.get('failure'))) return this.violation(shape, constraint, focus, solution);
      const node = showTerm(terms.term(focus), this.prefixes);
      throw new ShaclOwlError('sparql-failure', `${query.title} reports a failure at ${node}.`);
    });
  }

  targets(shape: Shape, target: SparqlQuery): TermId[] {
    const query = this.runnable(shape, target);
    const nodes = this.solutions(query, query.bindings).flatMap((solution) => solution.get('this') ?? []);
    return unique(nodes.map((node) => this.graph.terms.intern(node)));
  }

  predicates(shape: Shape, query: SparqlQuery): TermId[] | 'any' {
    const { predicates } = this.runnable(shape, query).footprint;
    return predicates === 'any' ? predicates : [...predicates].map((iri) => this.graph.terms.findKey(iriKey(iri)));
  }

  suppose(triples: readonly Triple[]): void {
    this.supposed = [...triples];
  }

  close(): void {
    this.store?.free();
    this.store = undefined;
  }

  private runnable(shape: Shape, query: SparqlQuery): RunnableQuery {
    const prepared = required(this.queries.get(query)?.get(shape));
    if ('refusal' in prepared) throw new ShaclOwlError('unsupported-constraint', `${prepared.refusal}.`);
    return prepared;
  }

  /** Each solution includes the given bindings. An ASK query has one solution or none. */
  private solutions({ title, tree, footprint }: RunnableQuery, bindings: Bindings): Bindings[] {
    if (footprint.required.some((pattern) => this.cannotMatch(pattern, bindings))) return [];
    const { terms } = this.graph;
    const store = (this.store ??= new LazyStore(this.libraries, this.graph, this.shapesGraph));
    try {
      store.provide(footprint);
      store.suppose(this.supposed);
      const text = printQuery(tree, footprint, bindings, store);
      if (tree.queryType === 'ASK') return store.ask(text) ? [bindings] : [];
      const blanks = new Map<string, NodeTerm>();
      const invented = (label: string): NodeTerm => memo(blanks, label, () => terms.term(terms.freshBlank('sparql')));
      return store.select(text).map((row) => {
        const solution = new Map(bindings);
        for (const [name, json] of Object.entries(row)) {
          if (json && name.startsWith(OWN)) solution.set(name.slice(OWN.length), readTerm(json, invented));
        }
        return solution;
      });
    } catch (cause) {
      const code = cause instanceof Refusal ? 'unsupported-constraint' : 'sparql-failure';
      throw new ShaclOwlError(code, `${cannotRun(title, cause)}.`, { cause });
    }
  }

  /** Most focus nodes lack an edge that the query needs. The graph's index tells that far faster than Oxigraph. */
  private cannotMatch(pattern: TriplePattern, bindings: Bindings): boolean {
    if (!isTerm(pattern.predicate)) return false;
    const { graph } = this;
    const idOf = (term: Term): TermId | undefined => {
      if (term.termType === 'BlankNode') return undefined;
      const constant = term.termType === 'Variable' ? bindings.get(term.value) : term;
      return constant && graph.terms.find(constant);
    };
    const [subject, predicate, object] = [pattern.subject, pattern.predicate, pattern.object].map(idOf);
    if (subject === ABSENT || predicate === ABSENT || object === ABSENT) return true;
    if (predicate === undefined || this.supposed.some((triple) => triple[1] === predicate)) return false;
    if (subject !== undefined && object !== undefined) return !graph.has(subject, predicate, object);
    const node = subject ?? object;
    if (node === undefined) return false;
    const edges = subject === undefined ? graph.incoming : graph.outgoing;
    const at = edges.seek(node, predicate);
    return at === edges.end(node) || edges.predicates[at] !== predicate;
  }

  private violation(shape: Shape, constraint: SparqlConstraint, focus: TermId, solution: Bindings): SparqlViolation {
    const { terms } = this.graph;
    const [value, path, message] = ['value', 'path', 'message'].map((name) => solution.get(name));
    const templates = constraint.messages.length > 0 ? constraint.messages : shape.messages;
    return {
      value: value ? terms.intern(value) : shape.path ? undefined : focus,
      path: path?.termType === 'NamedNode' ? terms.intern(path) : undefined,
      messages: message
        ? [message.termType === 'Literal' ? message : DataFactory.literal(this.show(message))]
        : templates.map((template) => this.fill(terms.term(template), solution)),
    };
  }

  /** A placeholder without a value stays as it is. */
  private fill(template: NodeTerm, solution: Bindings): Literal {
    const text = template.value.replace(PLACEHOLDER, (placeholder, name: string) => {
      const term = solution.get(name);
      return term ? this.show(term) : placeholder;
    });
    if (template.termType !== 'Literal') return DataFactory.literal(text);
    const { language, direction, datatype } = template;
    return DataFactory.literal(text, (direction ? `${language}--${direction}` : language) || datatype);
  }

  private show(term: NodeTerm): string {
    return term.termType === 'Literal' ? term.value : showTerm(term, this.prefixes);
  }
}

function isTrue(term: NodeTerm | undefined): boolean {
  if (term?.termType !== 'Literal' || term.datatype.value !== `${NAMESPACES.xsd}boolean`) return false;
  return term.value === 'true' || term.value === '1';
}
