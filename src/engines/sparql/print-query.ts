/** A syntax tree as the text that Oxigraph runs, with each pre-bound variable replaced by its term. */
import type { Term } from '@rdfjs/types';
import { DataFactory } from 'n3';
import type { GraphPattern, Pattern, Triple, ValuePatternRow, Variable } from 'sparqljs';
import type { NodeTerm } from '../../rdf/terms.js';
import { escapeLabel, NOTHING, oversizedNumber, type Encoding } from './encoding.js';
import type { Bindings, Footprint } from './footprint.js';
import { orderLinks, type Link } from './join-order.js';
import { ExpressionPrinter, type Scope } from './print-expression.js';
import { emptyWalks, isTerm, projectionOf, Refusal, valuesVariables, type Predicate, type Query } from './syntax.js';

/** Starts the name of each of the query's own variables, which keeps them apart from those added here. */
export const OWN: string = 'v';

export type GraphName = 'data' | 'shapes';

export interface Destination {
  encoding: Encoding;
  /** Whether the term is a subject or object in the store. */
  holds(graph: GraphName, term: NodeTerm): boolean;
}

export function printQuery(tree: Query, footprint: Footprint, bindings: Bindings, destination: Destination): string {
  const { escaped } = destination.encoding;
  const before = escaped.size;
  const print = (): string => new QueryPrinter(footprint, bindings, destination).query(tree);
  const text = print();
  // STR must undo every escape, also one that a later part of the query brings in.
  return escaped.size === before ? text : print();
}

class QueryPrinter implements Scope {
  readonly encoding: Encoding;
  private readonly expressions = new ExpressionPrinter(this);
  private graph: GraphName = 'data';
  private added = 0;
  private insideExists = false;
  /** The ends of the triple patterns printed so far. */
  private readonly bound = new Set<string>();

  constructor(
    private readonly footprint: Footprint,
    private readonly bindings: Bindings,
    private readonly destination: Destination,
  ) {
    this.encoding = destination.encoding;
  }

  query(query: Query): string {
    const { expressions } = this;
    const keys = query.group?.map(({ expression, variable }) => {
      const key = expressions.term(expression);
      if (variable) return `(${key} AS ${this.term(variable)})`;
      return isTerm(expression) && !this.constant(expression) ? key : `(${key} AS ${this.fresh()})`;
    });
    const order = query.order?.map((key) => `${key.descending ? 'DESC' : 'ASC'}(${expressions.value(key.expression)})`);
    const conditions = query.having?.map((condition) => `(${expressions.value(condition)})`);
    const clauses = [
      query.queryType === 'ASK' ? 'ASK' : `SELECT ${query.distinct ? 'DISTINCT ' : ''}${this.projection(query)}`,
      this.group(query.where ?? []),
      keys && `GROUP BY ${keys.join(' ')}`,
      conditions && `HAVING ${conditions.join(' ')}`,
      order && `ORDER BY ${order.join(' ')}`,
      query.limit !== undefined && `LIMIT ${query.limit}`,
      query.offset !== undefined && `OFFSET ${query.offset}`,
      query.values && this.values(query.values),
    ];
    return clauses.filter(Boolean).join(' ');
  }

  constant(term: Term): NodeTerm | undefined {
    if (term.termType === 'BlankNode') return undefined;
    if (term.termType === 'Quad') throw new Refusal('triple terms are not supported');
    const constant = term.termType === 'Variable' ? this.bindings.get(term.value) : (term as NodeTerm);
    if (constant && this.footprint.usesNumbers && this.encoding.isOversized(constant)) throw oversizedNumber(constant);
    return constant;
  }

  /** A blank node of a pattern becomes a variable, because the pattern may be split over several groups. */
  term(term: Term): string {
    const constant = this.constant(term);
    if (constant) return this.encoding.write(constant);
    if (term.termType === 'Variable') return `?${OWN}${term.value}`;
    return `?b${escapeLabel(term.value)}`;
  }

  exists(patterns: readonly Pattern[]): string {
    const outer = this.insideExists;
    this.insideExists = true;
    const text = this.group(patterns);
    this.insideExists = outer;
    return text;
  }

  /** A filter applies to its whole group. Printed last, it knows which variables the group binds. */
  private group(patterns: readonly Pattern[]): string {
    const ordered = patterns.toSorted((a, b) => Number(a.type === 'filter') - Number(b.type === 'filter'));
    return `{ ${ordered.map((pattern) => this.pattern(pattern)).join(' ')} }`;
  }

  private projection(query: Query): string {
    const print = (item: Variable): string[] => {
      if (!isTerm(item)) return [`(${this.expressions.term(item.expression)} AS ${this.term(item.variable)})`];
      return this.constant(item) ? [] : [this.term(item)];
    };
    return projectionOf(query).flatMap(print).join(' ') || `(true AS ${this.fresh()})`;
  }

  private pattern(pattern: Pattern): string {
    switch (pattern.type) {
      case 'bgp':
        return this.triples(pattern.triples);
      case 'group':
        return this.group(pattern.patterns);
      case 'optional':
      case 'minus':
        return `${pattern.type} ${this.group(pattern.patterns)}`;
      case 'union':
        return pattern.patterns.map((branch) => this.group([branch])).join(' UNION ');
      case 'graph':
        return this.namedGraph(pattern);
      case 'filter':
        return `FILTER(${this.expressions.value(pattern.expression)})`;
      case 'bind':
        return `BIND(${this.expressions.term(pattern.expression)} AS ${this.term(pattern.variable)})`;
      case 'values':
        return this.values(pattern.values);
      case 'query':
        return `{ ${this.query(pattern)} }`;
      case 'service':
        throw new Refusal('SERVICE is not allowed');
    }
  }

  private namedGraph({ name, patterns }: GraphPattern): string {
    const outer = this.graph;
    this.graph = 'shapes';
    const text = `GRAPH ${this.path(name)} ${this.group(patterns)}`;
    this.graph = outer;
    return text;
  }

  private values(rows: readonly ValuePatternRow[]): string {
    const names = valuesVariables(rows);
    const cell = (term: Term | undefined): string => (term ? this.term(term) : 'UNDEF');
    const lines = rows.map((row) => `(${names.map((name) => cell(row[`?${name}`] ?? row[`$${name}`])).join(' ')})`);
    return `VALUES (${names.map((name) => this.term(DataFactory.variable(name))).join(' ')}) { ${lines.join(' ')} }`;
  }

  private triples(triples: readonly Triple[]): string {
    const tables: string[] = [];
    const links: Link[] = [];
    for (const triple of triples) {
      const table = this.emptyWalk(triple);
      if (table !== undefined) tables.push(table);
      else links.push(...this.split(this.term(triple.subject), triple.predicate, this.term(triple.object)));
    }
    return [...tables, this.join(links)].join(' ');
  }

  /** Oxigraph finds no path of length zero from a term that it does not hold, and there is no longer one. */
  private emptyWalk({ subject, predicate, object }: Triple): string | undefined {
    const walks = emptyWalks(predicate);
    const isAbsent = (end: Term): boolean => {
      const constant = this.constant(end);
      return constant !== undefined && !this.destination.holds(this.graph, constant);
    };
    const absent = walks > 0 ? [subject, object].find(isAbsent) : undefined;
    if (!absent) return undefined;
    const [start, other] = [this.term(absent), absent === subject ? object : subject];
    if (!this.constant(other)) return `VALUES ${this.term(other)} { ${`${start} `.repeat(walks)}}`;
    return `VALUES ${this.fresh()} { ${'0 '.repeat(this.term(other) === start ? walks : 0)}}`;
  }

  private split(from: string, path: Predicate, to: string): Link[] {
    if (isTerm(path) || (path.pathType !== '^' && path.pathType !== '/')) return [{ from, path, to }];
    if (path.pathType === '^') return this.split(to, path.items[0], from);
    const stops = [from, ...path.items.slice(1).map(() => this.fresh()), to];
    return path.items.flatMap((item, index) => this.split(stops[index], item, stops[index + 1]));
  }

  /** Oxigraph does not plan the joins inside EXISTS, and would scan a whole predicate for each solution. */
  private join(links: readonly Link[]): string {
    const texts = orderLinks(links, this.bound).map((link) => this.link(link));
    return texts.map((text) => (this.insideExists ? `LATERAL { ${text} }` : text)).join(' ');
  }

  /** Oxigraph drops the duplicates of an alternative path, so where they are counted it becomes a union. */
  private link({ from, path, to }: Link): string {
    if (!this.footprint.aggregates || isTerm(path) || path.pathType !== '|')
      return `${from} ${this.path(path)} ${to} .`;
    return path.items.map((item) => `{ ${this.join(this.split(from, item, to))} }`).join(' UNION ');
  }

  private path(path: Predicate): string {
    if (isTerm(path)) return this.constant(path)?.termType === 'Literal' ? NOTHING : this.term(path);
    if (path.pathType === '!') {
      const excluded = (path.items as Predicate[]).flatMap(alternativesOf).map((item) => this.negated(item));
      return `!(${excluded.join('|') || NOTHING})`;
    }
    const items = path.items.map((item) => this.path(item));
    if (path.pathType === '^') return `(^${items[0]})`;
    return path.pathType === '/' || path.pathType === '|'
      ? `(${items.join(path.pathType)})`
      : `(${items[0]}${path.pathType})`;
  }

  /** A negated set allows no parentheses around its members. */
  private negated(member: Predicate): string {
    return isTerm(member) ? this.term(member) : `^${this.path(member.items[0])}`;
  }

  private fresh(): string {
    return `?n${this.added++}`;
  }
}

/** The parser gives the members of a negated set as one alternative, and an empty set as an empty array. */
function alternativesOf(path: Predicate | Predicate[]): Predicate[] {
  if (Array.isArray(path)) return path;
  return !isTerm(path) && path.pathType === '|' ? path.items : [path];
}
