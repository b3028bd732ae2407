/**
 * The lexical forms of XSD 1.1 Part 2: those of rdf-validate-datatype, mended where it departs from the standard.
 * Its version is pinned, since the mends are made for that one.
 */
import { DataFactory } from 'n3';
import { validators } from 'rdf-validate-datatype';
import { required } from '../../support/collections.js';
import { NAMESPACES } from '../vocabulary.js';
import { isOnCalendar, type MomentType } from './moments.js';
import { NAME_REST, NAME_START, rangesSource } from './xml-names.js';

export type LexicalTest = (lexical: string) => boolean;

/** The library's own test for an XSD type. It is taken once, since other code can register another. */
export function libraryTest(localName: string): LexicalTest {
  return required(validators.find(DataFactory.namedNode(NAMESPACES.xsd + localName)) ?? undefined);
}

/** On longer texts, some of the library's expressions overflow the stack or take quadratic time. A multiple of 4. */
const LONGEST = 1024;

function piecesOf(text: string): string[] {
  return Array.from({ length: Math.ceil(text.length / LONGEST) }, (_, at) =>
    text.slice(at * LONGEST, (at + 1) * LONGEST),
  );
}

const library = {
  token: libraryTest('token'),
  language: libraryTest('language'),
  long: libraryTest('long'),
  hexBinary: libraryTest('hexBinary'),
  base64Binary: libraryTest('base64Binary'),
};

/** The library's bounds are both one too high. */
export const isInt: LexicalTest = (lexical) => library.long(lexical) && (Number(lexical) | 0) === Number(lexical);

/** The library allows two signs, and lacks +INF. */
export function numberTest(type: 'decimal' | 'float' | 'double'): LexicalTest {
  const accepts = libraryTest(type);
  return (lexical) =>
    !/^[+-]{2}/.test(lexical) &&
    accepts(lexical === '+INF' ? 'INF' : lexical.length > LONGEST ? lexical.replace(/\d+/g, '0') : lexical);
}

/** The library takes any two digits for a field, and wants these two types without their leading hyphens. */
export function momentTest(type: MomentType, name: string = type): LexicalTest {
  const accepts = libraryTest(name);
  const hyphens = type === 'gDay' ? '---' : type === 'gMonthDay' ? '--' : '';
  return (lexical) =>
    lexical.startsWith(hyphens) && accepts(lexical.slice(hyphens.length)) && isOnCalendar(lexical, type);
}

export const isLanguage: LexicalTest = (lexical) =>
  lexical.length <= LONGEST
    ? library.language(lexical)
    : lexical.split('-').every((subtag, at) => library.language(at === 0 ? subtag : `x-${subtag}`));

export const isHex: LexicalTest = (lexical) => piecesOf(lexical).every(library.hexBinary);

export const isBase64: LexicalTest = (lexical) =>
  library.token(lexical) &&
  piecesOf(lexical.replaceAll(' ', '')).every(
    (piece, at, { length }) => library.base64Binary(piece) && (at === length - 1 || !piece.endsWith('=')),
  );

// The library accepts any text as a name.
const FIRST_CHARACTER = new RegExp(`^[${rangesSource(NAME_START)}]`, 'u');
const FOREIGN_CHARACTER = new RegExp(`[^${rangesSource(NAME_REST)}]`, 'u');

export const isNameToken: LexicalTest = (lexical) => lexical !== '' && !FOREIGN_CHARACTER.test(lexical);
export const isName: LexicalTest = (lexical) => FIRST_CHARACTER.test(lexical) && isNameToken(lexical);
