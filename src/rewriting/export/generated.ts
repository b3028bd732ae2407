/** Names and comments for the shapes that a rewriting generates. */
import type { Source } from '../../ontology/tbox.js';
import type { GraphBuilder } from '../../rdf/graph.js';
import { rdfs, type TermId } from '../../rdf/vocabulary.js';

const CITED_AXIOMS = 3;

/** FNV-1a. It keeps the shapes of different rewritings apart when they are loaded together. */
export function fingerprint(texts: Iterable<string>): string {
  let hash = 0x811c9dc5;
  for (const text of texts)
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

export class GeneratedShapes {
  readonly namespace: string;
  private count = 0;

  constructor(
    private readonly builder: GraphBuilder,
    inputFingerprint: string,
  ) {
    this.namespace = `urn:shacl-owl:generated:${inputFingerprint}#`;
  }

  create(stem: string, purpose: string, axioms: readonly Source[]): TermId {
    const { terms } = this.builder;
    const node = terms.iri(`${this.namespace}${stem}${++this.count}`);
    const cited = axioms
      .slice(0, CITED_AXIOMS)
      .map(({ text }) => text)
      .join('; ');
    const more = axioms.length > CITED_AXIOMS ? `; and ${axioms.length - CITED_AXIOMS} more` : '';
    this.builder.add(
      node,
      rdfs.comment,
      terms.string(axioms.length > 0 ? `${purpose}. From: ${cited}${more}` : purpose),
    );
    return node;
  }
}
