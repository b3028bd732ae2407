/** Parsing and checking each query of a shapes graph, once. */
import { DataFactory } from 'n3';
import type { Expression } from 'sparqljs';
import { escapeControls, mergePrefixes, namerOf } from '../../rdf/display.js';
import type { Graph } from '../../rdf/graph.js';
import type { NodeTerm } from '../../rdf/terms.js';
import { describeShape, sketch } from '../../shapes/describe.js';
import type { Shape, SparqlQuery } from '../../shapes/shape.js';
import { memo } from '../../support/collections.js';
import { messageOf } from '../../support/errors.js';
import { quote } from './encoding.js';
import { footprintOf, type Bindings, type Footprint } from './footprint.js';
import type { Libraries } from './libraries.js';
import { substitutePath } from './path-substitution.js';
import { printQuery } from './print-query.js';
import { checkRestrictions, focusVariables } from './restrictions.js';
import { LazyStore, SHAPES_GRAPH } from './store.js';
import { isTerm, nodesOf, parseQuery, Refusal, type Query } from './syntax.js';
import type { QueryUse } from './types.js';

export interface RunnableQuery {
  /** Names the query and its shape, to start a sentence. */
  title: string;
  tree: Query;
  /** The parameters, $shapesGraph and $currentShape. */
  bindings: Bindings;
  footprint: Footprint;
}

export type PreparedQuery = RunnableQuery | { refusal: string };

/** By query and then by shape, since $PATH and $currentShape differ between the shapes that share a query. */
export type PreparedQueries = ReadonlyMap<SparqlQuery, ReadonlyMap<Shape, PreparedQuery>>;

/** Stands in for the focus node and the value node in a trial run. */
const ANY_NODE = DataFactory.namedNode('urn:shacl-owl:any-node');
/** Where each function takes its flags. The pattern is always the second argument. */
const FLAGS_POSITIONS: ReadonlyMap<string, number> = new Map(Object.entries({ regex: 2, replace: 3 }));

export function cannotRun(title: string, cause: unknown): string {
  return escapeControls(`${title} cannot run: ${messageOf(cause)}`);
}

export function prepareQueries(uses: readonly QueryUse[], graph: Graph, libraries: Libraries): PreparedQueries {
  const prepared = new Map<SparqlQuery, Map<Shape, PreparedQuery>>();
  const trees = new Map<string, Query>();
  const name = namerOf(graph);
  const fallback = mergePrefixes(graph.prefixes);
  const parse = ({ text, prefixes }: SparqlQuery): Query =>
    memo(trees, JSON.stringify([text, ...prefixes]), () =>
      parseQuery(libraries.Parser, text, { ...fallback, ...Object.fromEntries(prefixes) }),
    );

  const emptyStore = new LazyStore(libraries, graph, graph);
  for (const use of uses) {
    const { shape, query, role } = use;
    const title = `The SPARQL ${role} ${sketch(query.node, graph, name)} of the shape ${describeShape(shape, graph)}`;
    const byShape = memo(prepared, query, () => new Map<Shape, PreparedQuery>());
    try {
      byShape.set(shape, { title, ...prepare(parse(query), use, graph, emptyStore) });
    } catch (cause) {
      byShape.set(shape, { refusal: cannotRun(title, cause) });
    }
  }
  emptyStore.free();
  return prepared;
}

function prepare(parsed: Query, use: QueryUse, { terms }: Graph, emptyStore: LazyStore): Omit<RunnableQuery, 'title'> {
  const { shape, query } = use;
  checkRestrictions(parsed, use);
  const tree = substitutePath(parsed, shape.path?.expression, terms);
  const bindings = new Map<string, NodeTerm>([...query.bindings].map(([name, id]) => [name, terms.term(id)]));
  bindings.set('shapesGraph', SHAPES_GRAPH).set('currentShape', terms.term(shape.node));
  const preBound = focusVariables(use);
  const footprint = footprintOf(tree, bindings, preBound);

  // A trial run finds what the parser lets through: unknown functions, and variables out of scope.
  const trial = new Map([...bindings, ...preBound.map((name) => [name, ANY_NODE] as const)]);
  const text = printQuery(tree, footprint, trial, emptyStore);
  try {
    if (query.form === 'ask') emptyStore.ask(text);
    else emptyStore.select(text);
  } catch (cause) {
    // The position refers to the rewritten text, which the user never sees.
    throw new Refusal(`the engine rejects it: ${messageOf(cause).replace(/^error at \d+:\d+: /, '')}`);
  }
  checkRegularExpressions(tree, bindings, emptyStore);
  return { tree, bindings, footprint };
}

/** To Oxigraph a pattern that it cannot compile is an error value, and a FILTER would hide that. */
function checkRegularExpressions(tree: Query, bindings: Bindings, store: LazyStore): void {
  const textOf = (argument: Expression | undefined): string | undefined => {
    if (!argument || !isTerm(argument)) return undefined;
    return (argument.termType === 'Variable' ? bindings.get(argument.value) : argument)?.value;
  };
  for (const node of nodesOf(tree)) {
    if (node.type !== 'operation') continue;
    const position = FLAGS_POSITIONS.get(node.operator.toLowerCase());
    if (position === undefined) continue;
    const args = node.args as Expression[];
    const pattern = textOf(args[1]);
    if (pattern === undefined) continue;
    const flags = textOf(args[position]) ?? '';
    if (!store.ask(`ASK { FILTER(isLiteral(REGEX("", ${quote(pattern)}, ${quote(flags)}))) }`)) {
      throw new Refusal(`the engine cannot compile the regular expression /${pattern}/${flags}`);
    }
  }
}
