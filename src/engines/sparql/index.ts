/** SHACL-SPARQL: constraints, custom components and targets, run by Oxigraph. */
import type { Shape, ShapesGraph } from '../../shapes/shape.js';
import { loadLibraries } from './libraries.js';
import type { QueryUse, SparqlEngine } from './types.js';

export type { SparqlEngine } from './types.js';

/** Whether the shapes have any query, so that `loadSparql` is worth its cost. */
export function usesSparql({ shapes }: ShapesGraph): boolean {
  return shapes.some((shape) => queriesOf(shape).length > 0);
}

/** Loads the parser and the engine, and parses and checks every query. */
export async function loadSparql({ graph, shapes }: ShapesGraph): Promise<SparqlEngine> {
  const [{ createEngine }, libraries] = await Promise.all([import('./engine.js'), loadLibraries()]);
  return createEngine(shapes.flatMap(queriesOf), graph, libraries);
}

function queriesOf(shape: Shape): QueryUse[] {
  const uses: QueryUse[] = [];
  for (const one of shape.targets) if (one.kind === 'sparql') uses.push({ shape, query: one.query, role: 'target' });
  for (const one of shape.constraints) {
    if (one.kind === 'sparql') uses.push({ shape, query: one.query, role: 'constraint' });
  }
  return uses;
}
