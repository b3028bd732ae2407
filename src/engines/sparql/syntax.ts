/** Parsing a query, and walking its syntax tree. */
import type { DataFactory as Factory, Term } from '@rdfjs/types';
import { DataFactory } from 'n3';
import type * as Sparql from 'sparqljs';
import type { Prefixes } from '../../rdf/graph.js';
import { unique } from '../../support/collections.js';
import { messageOf } from '../../support/errors.js';

/** The grammar gives ASK the solution modifiers of SELECT. */
export type Query = Omit<Sparql.SelectQuery, 'queryType' | 'variables'> & {
  queryType: string;
  variables?: Sparql.SelectQuery['variables'];
};

export type Predicate = Sparql.Triple['predicate'];

/** Anything in the tree that has a `type`. */
export type Node =
  | Exclude<Sparql.Pattern, Sparql.SelectQuery>
  | Query
  | Sparql.PropertyPath
  | Sparql.OperationExpression
  | Sparql.FunctionCallExpression
  | Sparql.AggregateExpression;

/** Says why a query cannot run; the caller adds whose query it is. */
export class Refusal extends Error {}

/** The parser demands a base. This one is cut off again, so that relative IRIs stay as written, as in Turtle. */
const NO_BASE = 'shacl-owl-no-base:';
const MAX_DEPTH = 200;

const factory = {
  ...DataFactory,
  // The parser leaves the backslashes of a local name such as `ex:a\.b` in the IRI.
  namedNode: (iri: string) =>
    DataFactory.namedNode((iri.startsWith(NO_BASE) ? iri.slice(NO_BASE.length) : iri).replace(/\\(.)/g, '$1')),
} as Factory;

export function parseQuery(Parser: typeof Sparql.Parser, text: string, prefixes: Prefixes): Query {
  let parsed: Sparql.SparqlQuery;
  try {
    // A pre-bound variable is a constant, so it may be projected without being grouped.
    parsed = new Parser({ prefixes, baseIRI: NO_BASE, factory, skipUngroupedVariableCheck: true }).parse(text);
  } catch (error) {
    // Between the position and the token found, the parser lists every token that it expected.
    const message = messageOf(error).replace(/\n(.*)\n-*\^\nExpecting .*, (got .*)/, ' $2 near $1');
    throw new Refusal(`it is not valid SPARQL: ${message}`);
  }
  if (parsed.type !== 'query') throw new Refusal('it is not a SELECT or ASK query');
  return parsed as Query;
}

export function isTerm(value: object): value is Term {
  return 'termType' in value;
}

export function isVariable(value: object): value is Sparql.VariableTerm {
  return isTerm(value) && value.termType === 'Variable';
}

/** Visits every object in a tree, parents first. The visitor returns false to skip an object's children. */
function walk(value: unknown, visit: (item: object) => boolean, depth: number = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw new Refusal('it is nested too deeply');
  if (!visit(value) || isTerm(value)) return;
  for (const child of Object.values(value)) walk(child, visit, Array.isArray(value) ? depth : depth + 1);
}

/** The nodes of a tree, those in sub-selects and EXISTS included. */
export function nodesOf(tree: object, enter: (node: Node) => boolean = () => true): Node[] {
  const nodes: Node[] = [];
  walk(tree, (item) => {
    if (!('type' in item)) return true;
    nodes.push(item as Node);
    return enter(item as Node);
  });
  return nodes;
}

export function triplesOf(nodes: readonly Node[]): Sparql.Triple[] {
  return nodes.flatMap((node) => (node.type === 'bgp' ? node.triples : []));
}

/** The name of each occurrence of a variable. */
export function mentionedVariables(tree: object): string[] {
  const names: string[] = [];
  walk(tree, (item) => {
    if (isVariable(item)) names.push(item.value);
    return true;
  });
  return names;
}

export function valuesVariables(rows: readonly Sparql.ValuePatternRow[]): string[] {
  return unique(rows.flatMap((row) => Object.keys(row).map((key) => key.slice(1))));
}

/** The projection, with `*` spelled out. */
export function projectionOf(query: Query): Sparql.Variable[] {
  const listed = query.variables ?? [];
  if (!listed.some((item) => 'termType' in item && item.termType === 'Wildcard')) return listed as Sparql.Variable[];
  const names = [...(query.where ?? []).flatMap(inScope), ...valuesVariables(query.values ?? [])];
  return unique(names).map((name) => DataFactory.variable(name));
}

export function projectedNames(query: Query): string[] {
  return projectionOf(query).map((item) => (isTerm(item) ? item : item.variable).value);
}

/** SPARQL 1.1 §18.2.1. */
function inScope(pattern: Sparql.Pattern): string[] {
  switch (pattern.type) {
    case 'bgp':
      return mentionedVariables(pattern);
    case 'bind':
      return [pattern.variable.value];
    case 'values':
      return valuesVariables(pattern.values);
    case 'query':
      return projectedNames(pattern);
    case 'filter':
    case 'minus':
      return [];
    case 'graph':
      return [...mentionedVariables(pattern.name), ...pattern.patterns.flatMap(inScope)];
    default:
      return pattern.patterns.flatMap(inScope);
  }
}

/** How many solutions a path has between a node without edges and itself. */
export function emptyWalks(path: Predicate): number {
  if (isTerm(path) || path.pathType === '!') return 0;
  if (path.pathType === '*' || path.pathType === '?') return 1;
  const counts = path.items.map(emptyWalks);
  if (path.pathType === '|') return counts.reduce((sum, count) => sum + count);
  return path.pathType === '+' ? Math.min(counts[0], 1) : counts.reduce((product, count) => product * count);
}
