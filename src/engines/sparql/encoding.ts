/**
 * Terms as Oxigraph gets them. It would rewrite or refuse some, and a query cannot name a blank node,
 * so those travel in a reversible disguise that expressions take off where they need the value.
 */
import type { Literal } from '@rdfjs/types';
import { DataFactory } from 'n3';
import { showTerm } from '../../rdf/display.js';
import { termKey, type NodeTerm } from '../../rdf/terms.js';
import { NAMESPACES, XSD_STRING } from '../../rdf/vocabulary.js';
import { Refusal } from './syntax.js';

const RESERVED = 'urn:shacl-owl:sparql:';
/** Followed by a label, this IRI stands for a blank node. */
export const BLANK: string = `${RESERVED}blank:`;
/** Followed by the escaped text, this IRI stands for one that is relative or ill-formed. */
export const ODD: string = `${RESERVED}odd:`;
/** Followed by the real datatype, this one keeps a literal from being made canonical. */
export const VERBATIM: string = `${RESERVED}verbatim:`;
/** Occurs in no triple. */
export const NOTHING: string = `<${RESERVED}nothing>`;

const NUMBER_TYPE = /#(?:decimal|integer|long|unsignedLong|\w+Integer)$/;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)$/;
const ALWAYS_CANONICAL = /^"(?:0|-?[1-9]\d{0,17})"\^\^[^#]*#integer$|^"(?:true|false)"\^\^[^#]*#boolean$/;

// RFC 3987, without IP literals and the rarer planes: those are disguised, which does no harm.
const PLAIN = "\\w.~!$&'()*+,;=\\u{a0}-\\u{d7ff}\\u{f900}-\\u{fdcf}\\u{fdf0}-\\u{ffef}\\u{10000}-\\u{1fffd}\\-";
const AUTHORITY = `//(?:[${PLAIN}%:]*@)?[${PLAIN}%]*(?::\\d*)?(?=[/?#]|$)`;
const TAIL = `[${PLAIN}%:@/?]*`;
const IRI = new RegExp(`^[A-Za-z][A-Za-z0-9+.-]*:(?:${AUTHORITY}|(?!//))${TAIL}(?:#${TAIL})?$`, 'u');
const STRAY_PERCENT = /%(?![0-9A-Fa-f]{2})/;
const NOT_PLAIN = new RegExp(`[^${PLAIN}:@/?]`, 'gu');
const LONE_SURROGATE = /\p{Cs}/u;

/** A term in the SPARQL JSON results format. */
export interface JsonTerm {
  type: string;
  value: string;
  datatype?: string;
  'xml:lang'?: string;
  'its:dir'?: string;
}

export type JsonRow = Partial<Record<string, JsonTerm>>;

/** Every escape that JSON writes is also one of SPARQL and N-Triples. */
export function quote(text: string): string {
  return JSON.stringify(unicode(text));
}

function unicode(text: string): string {
  if (LONE_SURROGATE.test(text)) throw new Refusal(`the text ${JSON.stringify(text)} is not valid Unicode`);
  return text;
}

/** Any label as one that is legal in the name of a variable and in an IRI. */
export function escapeLabel(label: string): string {
  return label.replace(/[^A-Za-z0-9]/g, (unit) => `_${unit.charCodeAt(0)}_`);
}

export function blankLabel(label: string): string {
  return `given-${escapeLabel(label)}`;
}

type LiteralKind = 'canonical' | 'verbatim' | 'oversized';

export class Encoding {
  /** The characters escaped so far in disguised IRIs. */
  readonly escaped: Set<string> = new Set();
  private readonly kinds = new Map<string, LiteralKind>();

  constructor(private readonly select: (query: string) => JsonRow[]) {}

  /** The term in the syntax that SPARQL and N-Triples share. */
  write(term: NodeTerm): string {
    if (term.termType === 'NamedNode') return this.iri(term.value);
    if (term.termType === 'BlankNode') return `<${BLANK}${blankLabel(term.value)}>`;
    if (this.kindOf(term) !== 'verbatim') return this.literal(term);
    return `${quote(term.value)}^^<${VERBATIM}${term.datatype.value}>`;
  }

  /** The literal without disguise. */
  literal({ value, language, direction, datatype }: Literal): string {
    if (!language) return datatype.value === XSD_STRING ? quote(value) : `${quote(value)}^^${this.iri(datatype.value)}`;
    const tag = direction ? `${language}--${direction}` : language;
    if (/^[a-z]+(?:--?[a-z0-9]+)*$/i.test(tag)) return `${quote(value)}@${tag}`;
    throw new Refusal(`the language tag ${JSON.stringify(tag)} is ill-formed`);
  }

  /** Whether the term is a number that Oxigraph cannot hold, and would treat as having no value. */
  isOversized(term: NodeTerm): boolean {
    return term.termType === 'Literal' && this.kindOf(term) === 'oversized';
  }

  /** Asks Oxigraph which literals it would change. One query for many is much faster than one for each. */
  classify(terms: readonly NodeTerm[]): void {
    const unknown = new Map<string, Literal>();
    for (const term of terms) {
      if (term.termType === 'Literal' && mayChange(term) && !this.kinds.has(termKey(term))) {
        unknown.set(termKey(term), term);
      }
    }
    if (unknown.size === 0) return;
    const literals = [...unknown.values()];
    const rows = literals.map((literal, index) => `(${index} ${this.literal(literal)})`).join('');
    const query = `SELECT * { VALUES (?i ?term) {${rows}} BIND(isNumeric(?term) AS ?numeric) }`;
    for (const { i, term, numeric } of this.select(query)) {
      const literal = literals[Number(i?.value)];
      const { value, datatype } = literal;
      const kept = term?.value === value && term.datatype === datatype.value;
      const oversized = numeric?.value === 'false' && isExactNumber(literal);
      this.kinds.set(termKey(literal), oversized ? 'oversized' : kept ? 'canonical' : 'verbatim');
    }
  }

  private kindOf(literal: Literal): LiteralKind | undefined {
    if (!mayChange(literal)) return 'canonical';
    this.classify([literal]);
    return this.kinds.get(termKey(literal));
  }

  private iri(iri: string): string {
    if (isSound(iri)) return `<${iri}>`;
    const escape = (character: string): string => {
      this.escaped.add(character);
      return encodeURIComponent(character);
    };
    return `<${ODD}${unicode(iri).replace(NOT_PLAIN, escape)}>`;
  }
}

function isSound(iri: string): boolean {
  return IRI.test(iri) && !STRAY_PERCENT.test(iri) && !iri.startsWith(RESERVED);
}

function mayChange(literal: Literal): boolean {
  const datatype = literal.datatype.value;
  if (!datatype.startsWith(NAMESPACES.xsd) || datatype === XSD_STRING) return false;
  return !ALWAYS_CANONICAL.test(termKey(literal)) && isSound(datatype);
}

function isExactNumber({ value, datatype }: Literal): boolean {
  const fitsType = datatype.value.endsWith('#decimal') || !value.includes('.');
  return NUMBER_TYPE.test(datatype.value) && NUMBER.test(value) && fitsType;
}

export function oversizedNumber(term: NodeTerm): Refusal {
  return new Refusal(`the number ${showTerm(term, NAMESPACES)} has more digits than the SPARQL engine can work with`);
}

function readIri(iri: string): string {
  return iri.startsWith(ODD) ? decodeURIComponent(iri.slice(ODD.length)) : iri;
}

/** The term behind a result. `invented` names the blank nodes that the query has made. */
export function readTerm(json: JsonTerm, invented: (label: string) => NodeTerm): NodeTerm {
  const { type, value, datatype = XSD_STRING } = json;
  if (type === 'bnode') return invented(value);
  if (type === 'uri') {
    if (!value.startsWith(BLANK)) return DataFactory.namedNode(readIri(value));
    const label = value.slice(BLANK.length + blankLabel('').length);
    return DataFactory.blankNode(label.replace(/_(\d+)_/g, (_, unit: string) => String.fromCharCode(Number(unit))));
  }
  const language = json['xml:lang'];
  if (language) return DataFactory.literal(value, json['its:dir'] ? `${language}--${json['its:dir']}` : language);
  const real = datatype.startsWith(VERBATIM) ? datatype.slice(VERBATIM.length) : readIri(datatype);
  return DataFactory.literal(value, DataFactory.namedNode(real));
}
