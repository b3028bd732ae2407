/** What a parser is given, and what it offers. */
import type { BlankNode, DataFactory } from '@rdfjs/types';
import type { GraphBuilder } from '../../rdf/graph.js';
import { scopedFactory } from '../../rdf/input.js';
import { memo } from '../../support/collections.js';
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

const SCOPE_LENGTH = 8;

/** A hash (64-bit FNV-1a) of the document's identity, since separate calls share no counter. */
export function scopeOf(identity: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(identity)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36).slice(-SCOPE_LENGTH);
}

/** For RDF/XML and JSON-LD, whose labels need the scope and may hold characters that Turtle forbids. */
export function labellingFactory(scope: string): DataFactory {
  const factory = scopedFactory(scope);
  const renamed = new Map<string, BlankNode>();
  const blankNode = (label?: string): BlankNode => {
    if (label === undefined) return factory.blankNode();
    if (/^[\w-]+$/.test(label)) return factory.blankNode(`${scope}_${label}`);
    return memo(renamed, label, () => factory.blankNode());
  };
  // The JSON-LD parser passes null for "no datatype", which N3's factory does not take.
  return { ...factory, blankNode, literal: (value, qualifier) => factory.literal(value, qualifier ?? undefined) };
}
