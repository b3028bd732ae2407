/** The known datatypes and their lexical spaces (XSD 1.1 Part 2, OWL 2 §4). */
import type { Literal } from '@rdfjs/types';
import { NAMESPACES } from '../vocabulary.js';
import { isDuration } from './durations.js';
import { isMoment, MOMENT_TYPES, type MomentType } from './moments.js';
import { NAME_REST, NAME_START, rangesSource } from './xml-names.js';

/** The primitive type that a datatype is derived from, or a family of lexical forms outside XSD. */
export type Primitive =
  | MomentType
  | 'string'
  | 'boolean'
  | 'decimal'
  | 'float'
  | 'double'
  | 'duration'
  | 'hexBinary'
  | 'base64Binary'
  | 'rational'
  | 'plainLiteral';

export type LexicalTest = (lexical: string) => boolean;

export interface Datatype {
  primitive: Primitive;
  accepts: LexicalTest;
}

export const LANG_STRING: string = `${NAMESPACES.rdf}langString`;
const DIRECTED_STRING = `${NAMESPACES.rdf}dirLangString`;

const LANGUAGE_TAG = '[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*';
const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)`;
const START = `[${rangesSource(NAME_START)}]`;
const REST = `[${rangesSource(NAME_REST)}]`;

const anything: LexicalTest = () => true;

function matching(source: string): LexicalTest {
  const form = new RegExp(`^(?:${source})$`, 'u');
  return (lexical) => form.test(lexical);
}

const isInteger = matching(String.raw`[+-]?\d+`);
const isFloatingPoint = matching(String.raw`${DECIMAL}(?:[eE][+-]?\d+)?|[+-]?INF|NaN`);
const isName = matching(`${START}${REST}*`);
const isNcName: LexicalTest = (lexical) => isName(lexical) && !lexical.includes(':');
const isToken: LexicalTest = (lexical) => !/[\t\n\r]|^ | $| {2}/.test(lexical);

// Binary values can be megabytes long, and a repeated group would overflow the regex engine's stack.
const isHex: LexicalTest = (lexical) => lexical.length % 2 === 0 && !/[^0-9a-fA-F]/.test(lexical);

function isBase64(lexical: string): boolean {
  const packed = lexical.replaceAll(' ', '');
  if (packed.length % 4 !== 0 || !isToken(lexical)) return false;
  const padded = /(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/.test(packed.slice(-3));
  return !/[^A-Za-z0-9+/]/.test(padded ? packed.slice(0, packed.endsWith('==') ? -2 : -1) : packed);
}

function integerWithin(least: bigint | number, greatest: bigint | number): LexicalTest {
  return (lexical) => {
    if (!isInteger(lexical)) return false;
    const value = lexical.length < 16 ? Number(lexical) : BigInt(lexical);
    return value >= least && value <= greatest;
  };
}

const signed = (bits: bigint): LexicalTest => integerWithin(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits: bigint): LexicalTest => integerWithin(0, 2n ** bits - 1n);

function derived(primitive: Primitive, tests: Record<string, LexicalTest>): [string, Datatype][] {
  return Object.entries(tests).map(([name, accepts]) => [NAMESPACES.xsd + name, { primitive, accepts }]);
}

export const DATATYPES: ReadonlyMap<string, Datatype> = new Map([
  ...derived('string', {
    string: anything,
    normalizedString: (lexical) => !/[\t\n\r]/.test(lexical),
    token: isToken,
    language: matching(LANGUAGE_TAG),
    NMTOKEN: matching(`${REST}+`),
    Name: isName,
    NCName: isNcName,
  }),
  ...derived('boolean', { boolean: matching('true|false|1|0') }),
  ...derived('decimal', {
    decimal: matching(DECIMAL),
    integer: isInteger,
    nonNegativeInteger: integerWithin(0, Infinity),
    positiveInteger: integerWithin(1, Infinity),
    nonPositiveInteger: integerWithin(-Infinity, 0),
    negativeInteger: integerWithin(-Infinity, -1),
    long: signed(64n),
    int: signed(32n),
    short: signed(16n),
    byte: signed(8n),
    unsignedLong: unsigned(64n),
    unsignedInt: unsigned(32n),
    unsignedShort: unsigned(16n),
    unsignedByte: unsigned(8n),
  }),
  ...derived('float', { float: isFloatingPoint }),
  ...derived('double', { double: isFloatingPoint }),
  ...MOMENT_TYPES.flatMap((type) => derived(type, { [type]: (lexical) => isMoment(lexical, type) })),
  ...derived('dateTime', {
    dateTimeStamp: (lexical) => isMoment(lexical, 'dateTime') && /(?:Z|[+-]\d\d:\d\d)$/.test(lexical),
  }),
  ...derived('duration', {
    duration: isDuration,
    yearMonthDuration: (lexical) => isDuration(lexical) && !/[DT]/.test(lexical),
    dayTimeDuration: (lexical) => isDuration(lexical) && !/^-?P\d+[YM]/.test(lexical),
  }),
  ...derived('hexBinary', { hexBinary: isHex }),
  ...derived('base64Binary', { base64Binary: isBase64 }),
  [`${NAMESPACES.owl}rational`, { primitive: 'rational', accepts: matching(String.raw`[+-]?\d+/0*[1-9]\d*`) }],
  [`${NAMESPACES.rdf}PlainLiteral`, { primitive: 'plainLiteral', accepts: matching(`[^]*@(?:${LANGUAGE_TAG})?`) }],
]);

/** The test for lexical forms without a language tag. An unknown datatype, like xsd:anyURI, accepts all. */
export function lexicalSpace(datatype: string): LexicalTest {
  if (datatype === LANG_STRING || datatype === DIRECTED_STRING) return () => false;
  return DATATYPES.get(datatype)?.accepts ?? anything;
}

export function isWellFormed(literal: Literal): boolean {
  return literal.language !== '' || lexicalSpace(literal.datatype.value)(literal.value);
}
