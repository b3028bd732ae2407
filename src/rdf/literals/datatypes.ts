/** The known datatypes and their lexical spaces (XSD 1.1 Part 2, OWL 2 §4). */
import type { Literal } from '@rdfjs/types';
import { NAMESPACES } from '../vocabulary.js';
import {
  isBase64,
  isHex,
  isInt,
  isLanguage,
  isName,
  isNameToken,
  libraryTest,
  momentTest,
  numberTest,
  type LexicalTest,
} from './lexical-forms.js';
import { MOMENT_TYPES, type MomentType } from './moments.js';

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

export interface Datatype {
  primitive: Primitive;
  accepts: LexicalTest;
}

export const LANG_STRING: string = `${NAMESPACES.rdf}langString`;
const DIRECTED_STRING = `${NAMESPACES.rdf}dirLangString`;
export const PLAIN_LITERAL: string = `${NAMESPACES.rdf}PlainLiteral`;

const anything: LexicalTest = () => true;
const isRational: LexicalTest = (lexical) => /^[+-]?\d+\/0*[1-9]\d*$/.test(lexical);

function isPlainLiteral(lexical: string): boolean {
  const at = lexical.lastIndexOf('@');
  return at >= 0 && (at === lexical.length - 1 || isLanguage(lexical.slice(at + 1)));
}

/** The types with one primitive: those that the library has right, and those with a mended test. */
function derived(
  primitive: Primitive,
  names: string[],
  mended: Record<string, LexicalTest> = {},
): [string, Datatype][] {
  const tests = [...names.map((name) => [name, libraryTest(name)] as const), ...Object.entries(mended)];
  return tests.map(([name, accepts]) => [NAMESPACES.xsd + name, { primitive, accepts }]);
}

// prettier-ignore
const INTEGER_TYPES = [
  'integer', 'nonNegativeInteger', 'positiveInteger', 'nonPositiveInteger', 'negativeInteger', 'long', 'short', 'byte',
  'unsignedLong', 'unsignedInt', 'unsignedShort', 'unsignedByte',
];

export const DATATYPES: ReadonlyMap<string, Datatype> = new Map([
  ...derived('string', ['string', 'normalizedString', 'token'], {
    language: isLanguage,
    NMTOKEN: isNameToken,
    Name: isName,
    NCName: (lexical) => isName(lexical) && !lexical.includes(':'),
  }),
  ...derived('boolean', ['boolean']),
  ...derived('decimal', INTEGER_TYPES, { int: isInt, decimal: numberTest('decimal') }),
  ...derived('float', [], { float: numberTest('float') }),
  ...derived('double', [], { double: numberTest('double') }),
  ...MOMENT_TYPES.flatMap((type) => derived(type, [], { [type]: momentTest(type) })),
  ...derived('dateTime', [], { dateTimeStamp: momentTest('dateTime', 'dateTimeStamp') }),
  ...derived('duration', ['duration', 'yearMonthDuration', 'dayTimeDuration']),
  ...derived('hexBinary', [], { hexBinary: isHex }),
  ...derived('base64Binary', [], { base64Binary: isBase64 }),
  [`${NAMESPACES.owl}rational`, { primitive: 'rational', accepts: isRational }],
  [PLAIN_LITERAL, { primitive: 'plainLiteral', accepts: isPlainLiteral }],
]);

/** The test for lexical forms without a language tag. An unknown datatype, like xsd:anyURI, accepts all. */
export function lexicalSpace(datatype: string): LexicalTest {
  if (datatype === LANG_STRING || datatype === DIRECTED_STRING) return () => false;
  return DATATYPES.get(datatype)?.accepts ?? anything;
}

export function isWellFormed(literal: Literal): boolean {
  return literal.language !== '' || lexicalSpace(literal.datatype.value)(literal.value);
}
