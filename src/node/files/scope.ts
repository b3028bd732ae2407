/** Keeps the blank nodes of each document apart from those of all others. */
import type { BlankNode, DataFactory } from '@rdfjs/types';
import { scopedFactory } from '../../rdf/input.js';
import { LANGUAGE_TAG } from '../../rdf/terms.js';
import { memo } from '../../support/collections.js';
import { Flaw } from './failures.js';

const SCOPE_LENGTH = 8;

/** A hash (64-bit FNV-1a) of the document's identity, since separate calls share no counter. */
export function scopeOf(identity: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(identity)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36).slice(-SCOPE_LENGTH);
}

/** For RDF/XML and JSON-LD, whose labels need the scope, and whose labels and language tags may be any text. */
export function checkingFactory(scope: string): DataFactory {
  const factory = scopedFactory(scope);
  const renamed = new Map<string, BlankNode>();
  const blankNode = (label?: string): BlankNode => {
    if (label === undefined) return factory.blankNode();
    if (/^[\w-]+$/.test(label)) return factory.blankNode(`${scope}_${label}`);
    return memo(renamed, label, () => factory.blankNode());
  };
  const literal: DataFactory['literal'] = (value, qualifier) => {
    const term = factory.literal(value, qualifier);
    const language = typeof qualifier === 'object' && 'language' in qualifier ? qualifier.language : qualifier;
    if (typeof language !== 'string' || LANGUAGE_TAG.test(language)) return term;
    throw new Flaw('syntax-error', `"${language}" is not a language tag, such as "en" or "en-GB".`);
  };
  return { ...factory, blankNode, literal };
}
