/** What a query can read, as far as its text and its parameters tell. */
import type { Term } from '@rdfjs/types';
import type { Pattern, Triple } from 'sparqljs';
import type { NodeTerm } from '../../rdf/terms.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { emptyWalks, isTerm, nodesOf, triplesOf, type Node, type Predicate, type Query } from './syntax.js';

export const RDF_TYPE: string = `${NAMESPACES.rdf}type`;
const SUBCLASS_OF = `${NAMESPACES.rdfs}subClassOf`;

// prettier-ignore
const NUMERIC_OPERATORS: ReadonlySet<string> = new Set([
  '=', '!=', '<', '>', '<=', '>=', '+', '-', '*', '/', 'uplus', 'uminus', 'in', 'notin', 'abs', 'ceil', 'floor',
  'round', 'isnumeric', 'sum', 'avg', 'min', 'max',
]);

export type Bindings = ReadonlyMap<string, NodeTerm>;

export interface Footprint {
  /** IRIs, rdf:type among them. */
  predicates: Set<string> | 'any';
  classes: Term[] | 'any';
  readsShapesGraph: boolean;
  aggregates: boolean;
  /** Whether it compares, orders, casts or calculates, so that the value of a number can matter. */
  usesNumbers: boolean;
  /** Triple patterns that every solution must match. */
  required: Triple[];
}

/** `preBound` names the variables that get their values with each focus node. */
export function footprintOf(tree: Query, parameters: Bindings, preBound: readonly string[]): Footprint {
  const nodes = nodesOf(tree);
  const aggregates = nodes.some(({ type }) => type === 'aggregate');
  const footprint: Footprint = {
    predicates: new Set(),
    classes: [],
    readsShapesGraph: nodes.some(({ type }) => type === 'graph'),
    aggregates,
    usesNumbers: nodes.some(usesNumbers),
    // Without GROUP BY, an aggregate has a solution even where the pattern has none.
    required: (aggregates || tree.having) && !tree.group ? [] : (tree.where ?? []).flatMap(requiredTriples),
  };
  const resolve = (term: Term): Term => (term.termType === 'Variable' && parameters.get(term.value)) || term;
  const isOpen = (term: Term): boolean =>
    term.termType === 'BlankNode' ||
    (term.termType === 'Variable' && !parameters.has(term.value) && !preBound.includes(term.value));

  for (const node of nodesOf(tree, ({ type }) => type !== 'graph')) {
    if (node.type !== 'bgp') continue;
    const anchored = node.triples.flatMap((one) => (emptyWalks(one.predicate) > 0 ? [] : [one.subject, one.object]));
    const isLoose = (end: Term): boolean => isOpen(end) && !anchored.some((term) => term.equals(end));
    for (const { subject, predicate, object } of node.triples) {
      // A path of length zero between two loose ends matches every node of the graph.
      if (emptyWalks(predicate) > 0 && isLoose(subject) && isLoose(object)) readAnything(footprint);
      addPath(footprint, isTerm(predicate) ? (resolve(predicate) as Predicate) : predicate, resolve(object));
    }
  }
  return footprint;
}

function usesNumbers(node: Node): boolean {
  if (node.type === 'operation') return NUMERIC_OPERATORS.has(node.operator.toLowerCase());
  if (node.type === 'aggregate') return NUMERIC_OPERATORS.has(node.aggregation);
  return node.type === 'functionCall' || (node.type === 'query' && node.order !== undefined);
}

function requiredTriples(pattern: Pattern): Triple[] {
  if (pattern.type === 'group') return pattern.patterns.flatMap(requiredTriples);
  return triplesOf([pattern]);
}

function readAnything(footprint: Footprint): void {
  footprint.predicates = footprint.classes = 'any';
}

/** `end` is where the path leads, if the pattern tells. */
function addPath(footprint: Footprint, path: Predicate, end: Term | undefined): void {
  if (isTerm(path)) {
    if (path.termType === 'Variable') return readAnything(footprint);
    if (footprint.predicates !== 'any') footprint.predicates.add(path.value);
    if (path.value !== RDF_TYPE || footprint.classes === 'any') return;
    if (end?.termType === 'NamedNode' || end?.termType === 'Literal') footprint.classes.push(end);
    else footprint.classes = 'any';
    return;
  }
  if (path.pathType === '!') return readAnything(footprint);
  path.items.forEach((item, index) => {
    // An instance of a subclass is one of the class, so `a/rdfs:subClassOf* C` asks for C.
    const reachesEnd = path.pathType === '/' ? path.items.slice(index + 1).every(climbsClasses) : path.pathType === '|';
    addPath(footprint, item, reachesEnd ? end : undefined);
  });
}

function climbsClasses(path: Predicate): boolean {
  if (isTerm(path)) return path.value === SUBCLASS_OF;
  return path.pathType !== '^' && path.pathType !== '!' && path.items.every(climbsClasses);
}
