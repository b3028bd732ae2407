/** The entry `shacl-owl/node`: reading RDF from files. */
import type { DatasetCore } from '@rdfjs/types';
import { GraphDataset } from '../rdf/dataset.js';
import type { ReadOptions } from './files/options.js';
import { readGraph } from './files/read.js';

export type { ReadLimits, ReadOptions } from './files/options.js';

/**
 * Reads Turtle, TriG, N-Triples, N-Quads, RDF/XML or JSON-LD files, gzipped or not, as one graph.
 * The path `-` is standard input. `validate` takes the result without copying it.
 */
export async function readRdf(paths: string | string[], options?: ReadOptions): Promise<DatasetCore> {
  return new GraphDataset(await readGraph(paths, options));
}
