/** What a parser is given, and what it offers. */
import type { GraphBuilder } from '../../rdf/graph.js';
import type { ReadLimits } from './options.js';

export interface Target {
  builder: GraphBuilder;
  base: string;
  /** Starts the label of each of the document's blank nodes. */
  scope: string;
  limits: ReadLimits;
}

/** Takes UTF-8 in chunks of whole characters, and adds triples to its target. */
export interface ChunkParser {
  write(chunk: Buffer): void | Promise<void>;
  end(): void | Promise<void>;
}
