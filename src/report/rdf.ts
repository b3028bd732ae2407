/** Results as a W3C validation report (SHACL §3.6). */
import type { Term } from '@rdfjs/types';
import { GraphBuilder, type Graph, type Prefixes } from '../rdf/graph.js';
import { NAMESPACES, rdf, sh, xsd, type TermId } from '../rdf/vocabulary.js';
import { drain, memo, reachable } from '../support/collections.js';
import type { Explanation, Report, ValidationResult } from './types.js';

const PATH_PREDICATES: readonly TermId[] = [
  sh.inversePath,
  sh.alternativePath,
  sh.zeroOrMorePath,
  sh.oneOrMorePath,
  sh.zeroOrOnePath,
];

interface Vocabulary {
  namespace: string;
  link: string;
  type: string;
}

const STANDARD: Vocabulary = { namespace: NAMESPACES.sh, link: 'result', type: 'ValidationResult' };
/** A masked result uses no SHACL property, so that no reader of W3C reports takes it for a result. */
const MASKED: Vocabulary = { namespace: NAMESPACES.showl, link: 'masked', type: 'MaskedResult' };

class ReportWriter {
  readonly builder = new GraphBuilder();
  private readonly prefix: string;
  private readonly explanations = new Map<Explanation, TermId>();

  constructor(
    private readonly results: readonly ValidationResult[],
    private readonly masked: readonly ValidationResult[],
    private readonly shapes: Graph,
  ) {
    // The report's own blank nodes must not take a label that a result mentions.
    const all = [...reachable([...results, ...masked], ({ detail }) => detail)];
    const mentioned = all.flatMap((one) => [
      one.focusNode,
      one.value,
      one.sourceShape,
      one.sourceConstraint,
      ...one.implied.map(({ below }) => below),
    ]);
    let prefix = 'report';
    while (mentioned.some((term) => term?.termType === 'BlankNode' && term.value.startsWith(prefix))) prefix += '_';
    this.prefix = prefix;
  }

  private fresh(): TermId {
    return this.builder.terms.freshBlank(this.prefix);
  }

  private put(subject: TermId, predicate: string, object: Term | TermId | null): void {
    const { terms } = this.builder;
    if (object !== null)
      this.builder.add(subject, terms.iri(predicate), typeof object === 'number' ? object : terms.intern(object));
  }

  write({ conforms, consistent }: Pick<Report, 'conforms' | 'consistent'>): void {
    const { terms } = this.builder;
    const report = this.fresh();
    this.builder.add(report, rdf.type, terms.iri(`${NAMESPACES.sh}ValidationReport`));
    this.put(report, `${NAMESPACES.sh}conforms`, terms.typed(String(conforms), xsd.boolean));
    if (!consistent) this.put(report, `${NAMESPACES.showl}consistent`, terms.typed('false', xsd.boolean));
    this.writeResults(report, this.results, STANDARD);
    this.writeResults(report, this.masked, MASKED);
  }

  private writeResults(report: TermId, results: readonly ValidationResult[], vocabulary: Vocabulary): void {
    const { namespace, link } = vocabulary;
    const nodes = new Map([...reachable(results, ({ detail }) => detail)].map((result) => [result, this.fresh()]));
    for (const result of results) this.put(report, namespace + link, nodes.get(result) ?? null);
    for (const [result, node] of nodes) {
      this.writeResult(node, result, vocabulary);
      for (const inner of result.detail) this.put(node, `${namespace}detail`, nodes.get(inner) ?? null);
    }
  }

  private writeResult(node: TermId, result: ValidationResult, { namespace, type }: Vocabulary): void {
    const { terms } = this.builder;
    const put = (name: string, object: Term | TermId | null): void => this.put(node, namespace + name, object);
    this.builder.add(node, rdf.type, terms.iri(namespace + type));
    put('focusNode', result.focusNode);
    put(
      'resultPath',
      result.path?.termType === 'BlankNode' ? this.copyPath(this.shapes.terms.find(result.path)) : result.path,
    );
    put('value', result.value);
    put('sourceShape', result.sourceShape);
    put('sourceConstraint', result.sourceConstraint);
    put('sourceConstraintComponent', result.sourceConstraintComponent);
    put('resultSeverity', result.severity);
    for (const message of result.message) put('resultMessage', message);
    for (const implied of result.implied) {
      const subject = terms.intern(implied.node);
      for (const one of implied.classes) this.builder.add(subject, rdf.type, terms.intern(one));
      this.put(subject, `${NAMESPACES.showl}impliedBelow`, implied.below);
      this.put(subject, `${NAMESPACES.showl}demandedBy`, terms.string(implied.axiom));
    }
    if (result.fromOntology !== undefined)
      this.put(node, `${NAMESPACES.showl}fromOntology`, terms.typed(String(result.fromOntology), xsd.boolean));
    for (const explanation of result.why ?? []) {
      this.put(
        node,
        `${NAMESPACES.showl}why`,
        memo(this.explanations, explanation, () => this.writeExplanation(explanation)),
      );
    }
  }

  private writeExplanation({ claim, steps }: Explanation): TermId {
    const { terms } = this.builder;
    const node = this.fresh();
    this.put(node, `${NAMESPACES.showl}claim`, terms.string(claim));
    const list = steps.reduceRight((rest, { kind, text }) => {
      const [cell, step] = [this.fresh(), this.fresh()];
      this.put(step, NAMESPACES.showl + kind, terms.string(text));
      this.builder.add(cell, rdf.first, step);
      this.builder.add(cell, rdf.rest, rest);
      return cell;
    }, rdf.nil);
    this.put(node, `${NAMESPACES.showl}steps`, list);
    return node;
  }

  /** Each result has a path of its own, as in the W3C test suite. A list is a sequence, whatever else it says. */
  private copyPath(path: TermId): TermId {
    const { shapes } = this;
    const root = this.fresh();
    drain([[path, root]], ([from, to], stack) => {
      const predicates = shapes.objects(from, rdf.first).length > 0 ? [rdf.first, rdf.rest] : PATH_PREDICATES;
      for (const predicate of predicates) {
        for (const object of shapes.objects(from, predicate)) {
          const isInner = shapes.terms.isBlank(object) || (predicate === rdf.rest && object !== rdf.nil);
          const copy = isInner ? this.fresh() : this.builder.terms.internKey(shapes.terms.key(object));
          this.builder.add(to, predicate, copy);
          if (isInner) stack.push([object, copy]);
        }
      }
    });
    return root;
  }
}

export function reportGraph(
  report: Pick<Report, 'conforms' | 'consistent' | 'results' | 'masked'>,
  shapes: Graph,
  prefixes: Prefixes,
): Graph {
  const writer = new ReportWriter(report.results, report.masked ?? [], shapes);
  for (const [prefix, namespace] of Object.entries(prefixes)) writer.builder.addPrefix(prefix, namespace);
  writer.write(report);
  return writer.builder.build();
}
