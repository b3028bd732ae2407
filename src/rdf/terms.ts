/** RDF terms interned as integers. */
import type { BlankNode, Literal, NamedNode, Term } from '@rdfjs/types';
import { DataFactory, termFromId } from 'n3';
import { ShaclOwlError } from '../support/errors.js';
import { NAMESPACES, WELL_KNOWN_IRIS, type TermId } from './vocabulary.js';

export type NodeTerm = NamedNode | BlankNode | Literal;

/** Stands for "no such term" where an id is expected. */
export const ABSENT: TermId = -1;

const QUOTE = 0x22;
const UNDERSCORE = 0x5f;
const ESCAPE = 0x3c;
const XSD_STRING = `${NAMESPACES.xsd}string`;

/** An IRI is its own key, unless it could be taken for a key of another kind. */
export function iriKey(iri: string): string {
  const first = iri.charCodeAt(0);
  return first === QUOTE || first === UNDERSCORE || first === ESCAPE ? `<${iri}` : iri;
}

/** Keys are N3's ids: `iri`, `_:label`, `"text"`, `"text"@language` and `"text"^^datatype`. */
export function termKey(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return iriKey(term.value);
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Literal':
      if (term.language)
        return `"${term.value}"@${term.language.toLowerCase()}${term.direction ? `--${term.direction}` : ''}`;
      return term.datatype.value === XSD_STRING ? `"${term.value}"` : `"${term.value}"^^${term.datatype.value}`;
    case 'Quad':
      throw new ShaclOwlError('unsupported-syntax', 'Triple terms and reified triples (RDF 1.2) are not supported.');
    default:
      throw new ShaclOwlError('invalid-argument', `A triple cannot hold a term of type ${String(term.termType)}.`);
  }
}

interface Layer {
  ids: ReadonlyMap<string, TermId>;
  offset: number;
  /** Terms that the layer's own table gains later are not part of this one. */
  size: number;
}

export class TermTable {
  private keys: string[] = [];
  private readonly ids = new Map<string, TermId>();
  private readonly borrowed: Layer[] = [];

  static create(): TermTable {
    const table = new TermTable();
    for (const iri of WELL_KNOWN_IRIS) table.ids.set(iri, table.keys.push(iri) - 1);
    return table;
  }

  /**
   * A table with the terms of both, made without hashing them again and without changing either.
   * The ids of `base` stay as they are; `translation` maps those of `other`.
   */
  static join(base: TermTable, other: TermTable): { terms: TermTable; translation: Int32Array } {
    const terms = new TermTable();
    terms.keys = base.keys.concat(other.keys);
    for (const layer of base.layers()) terms.borrowed.push(layer);
    for (const layer of other.layers()) terms.borrowed.push({ ...layer, offset: layer.offset + base.size });
    const translation = new Int32Array(other.size);
    for (let id = 0; id < other.size; id++) {
      const shared = base.findKey(other.keys[id]);
      translation[id] = shared === ABSENT ? base.size + id : shared;
    }
    return { terms, translation };
  }

  private layers(): Layer[] {
    return [...this.borrowed, { ids: this.ids, offset: 0, size: this.size }];
  }

  get size(): number {
    return this.keys.length;
  }

  findKey(key: string): TermId {
    for (const { ids, offset, size } of this.borrowed) {
      const id = ids.get(key);
      if (id !== undefined && id < size) return id + offset;
    }
    return this.ids.get(key) ?? ABSENT;
  }

  internKey(key: string): TermId {
    const known = this.findKey(key);
    if (known !== ABSENT) return known;
    // A parser's strings are slices that keep its whole input alive; this copies the key out.
    const copy = ` ${key}`.slice(1);
    this.ids.set(copy, this.keys.length);
    return this.keys.push(copy) - 1;
  }

  find(term: Term): TermId {
    const storable = term.termType === 'NamedNode' || term.termType === 'BlankNode' || term.termType === 'Literal';
    return storable ? this.findKey(termKey(term)) : ABSENT;
  }

  intern(term: Term): TermId {
    return this.internKey(termKey(term));
  }

  iri(iri: string): TermId {
    return this.internKey(iriKey(iri));
  }

  string(text: string): TermId {
    return this.internKey(`"${text}"`);
  }

  typed(lexical: string, datatype: TermId): TermId {
    return this.internKey(`"${lexical}"^^${this.value(datatype)}`);
  }

  /** A blank node that no triple has used yet. */
  freshBlank(stem: string): TermId {
    let key = `_:${stem}${this.size}`;
    while (this.findKey(key) !== ABSENT) key += '_';
    return this.internKey(key);
  }

  key(id: TermId): string {
    return this.keys[id];
  }

  isLiteral(id: TermId): boolean {
    return this.keys[id].charCodeAt(0) === QUOTE;
  }

  isBlank(id: TermId): boolean {
    return this.keys[id].charCodeAt(0) === UNDERSCORE;
  }

  isIri(id: TermId): boolean {
    return !this.isLiteral(id) && !this.isBlank(id);
  }

  /** The IRI, the blank node label or the lexical form. */
  value(id: TermId): string {
    const key = this.keys[id];
    switch (key.charCodeAt(0)) {
      case QUOTE:
        return key.slice(1, key.lastIndexOf('"'));
      case UNDERSCORE:
        return key.slice(2);
      case ESCAPE:
        return key.slice(1);
      default:
        return key;
    }
  }

  term(id: TermId): NodeTerm {
    if (this.isLiteral(id)) return this.literal(id);
    return this.isBlank(id) ? (termFromId(this.keys[id]) as BlankNode) : DataFactory.namedNode(this.value(id));
  }

  /** The term of an id that is known to be a literal. */
  literal(id: TermId): Literal {
    return termFromId(this.keys[id]) as Literal;
  }
}
