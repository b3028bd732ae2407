/** Names for shapes in messages. */
import { namerOf, type Namer } from '../rdf/display.js';
import type { Graph } from '../rdf/graph.js';
import { rdf, sh, type TermId } from '../rdf/vocabulary.js';
import { reachable } from '../support/collections.js';
import { ShaclOwlError } from '../support/errors.js';
import { DEFAULT_LIMITS } from '../support/limits.js';
import { showPath } from './paths.js';
import { readPath } from './read-path.js';
import type { Shape } from './shape.js';

// prettier-ignore
const CONTAINMENT = [
  sh.property, sh.node, sh.not, sh.and, sh.or, sh.xone, sh.qualifiedValueShape, sh.parameter, rdf.first, rdf.rest,
];
const LANDMARKS = [sh.targetClass, sh.targetNode, sh.targetSubjectsOf, sh.targetObjectsOf, sh.class, sh.datatype];
const LONGEST_PATH = 120;

function pathText(path: TermId, graph: Graph, name: Namer): string {
  try {
    const text = showPath(
      readPath(graph, path, DEFAULT_LIMITS, () => ''),
      name,
    );
    return text.length > LONGEST_PATH ? `${text.slice(0, LONGEST_PATH)}…` : text;
  } catch (error) {
    // The broken path may be what the message is about.
    if (error instanceof ShaclOwlError) return '…';
    throw error;
  }
}

/** A blank shape by its most telling triple. */
function sketch(node: TermId, graph: Graph, name: Namer): string | undefined {
  const path = graph.objects(node, sh.path).at(0);
  if (path !== undefined) return `[ sh:path ${pathText(path, graph, name)} ]`;
  for (const predicate of LANDMARKS) {
    const value = graph.objects(node, predicate).find((one) => !graph.terms.isBlank(one));
    if (value !== undefined) return `[ ${name(predicate)} ${name(value)} ]`;
  }
  return undefined;
}

/** A shape's name. A blank shape is told by its path or target, and by the nearest named shape around it. */
export function describeShape(shape: Shape | TermId, graph: Graph): string {
  const node = typeof shape === 'number' ? shape : shape.node;
  const name = namerOf(graph);
  if (!graph.terms.isBlank(node)) return name(node);
  const [, ...around] = reachable([node], (inner) =>
    graph.terms.isBlank(inner) ? CONTAINMENT.flatMap((predicate) => graph.subjects(predicate, inner)) : [],
  );
  const own = sketch(node, graph, name) ?? name(node);
  const named = around.find((outer) => graph.terms.isIri(outer));
  const outermost = around.at(-1);
  if (named !== undefined) return `${own} in ${name(named)}`;
  return outermost === undefined ? own : `${own} in ${sketch(outermost, graph, name) ?? name(outermost)}`;
}
