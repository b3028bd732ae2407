/** The identity of data values, and the value spaces that hold them (OWL 2 §4). */
import type { Literal } from '@rdfjs/types';
import type Big from 'big.js';
import { NAMESPACES } from '../vocabulary.js';
import { DATATYPES, isWellFormed, LANG_STRING, lexicalSpace, PLAIN_LITERAL } from './datatypes.js';
import { parseDecimal, parseDouble, parseRational } from './decimals.js';
import { parseDuration } from './durations.js';
import { parseMoment } from './moments.js';

const { owl, rdfs, xsd } = NAMESPACES;

/** A value by the space it lies in and a text that identifies it there. */
interface DataValue {
  space: string;
  identity: string;
}

function decimalValue(decimal: Big): DataValue {
  const identity = decimal.toFixed();
  return { space: identity.includes('.') ? 'decimal' : 'integer', identity };
}

function textValue(text: string, language: string): DataValue {
  return language
    ? { space: 'langString', identity: `${text}@${language.toLowerCase()}` }
    : { space: 'string', identity: text };
}

/** OWL keeps the two zeros apart, and takes NaN to be itself. */
function floatingIdentity(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** A literal that is ill formed, or whose datatype is unknown, is only known to equal itself. */
function dataValue({ value: lexical, language, direction, datatype }: Literal): DataValue {
  if (language && direction) return { ...textValue(lexical, language), space: direction };
  if (language) return textValue(lexical, language);
  const known = DATATYPES.get(datatype.value);
  if (!known?.accepts(lexical)) return { space: JSON.stringify(datatype.value), identity: lexical };
  const space = known.primitive;
  switch (space) {
    case 'string':
      return textValue(lexical, '');
    case 'plainLiteral': {
      const at = lexical.lastIndexOf('@');
      return textValue(lexical.slice(0, at), lexical.slice(at + 1));
    }
    case 'decimal':
      return decimalValue(parseDecimal(lexical));
    case 'rational': {
      const value = parseRational(lexical);
      return typeof value === 'string' ? { space, identity: value } : decimalValue(value);
    }
    case 'float':
      return { space, identity: floatingIdentity(Math.fround(parseDouble(lexical))) };
    case 'double':
      return { space, identity: floatingIdentity(parseDouble(lexical)) };
    case 'boolean':
      return { space, identity: String(lexical === 'true' || lexical === '1') };
    case 'hexBinary':
      return { space, identity: lexical.toLowerCase() };
    case 'base64Binary':
      return { space, identity: lexical.replaceAll(' ', '') };
    case 'duration': {
      const { months, seconds } = parseDuration(lexical);
      return { space, identity: `${months} ${seconds.toFixed()}` };
    }
    default: {
      // One instant in two timezones is two values, which are equal but not identical (OWL 2 §4.7).
      const { seconds, offset } = parseMoment(lexical, space);
      return { space, identity: `${seconds.toFixed()} ${offset ?? 'local'}` };
    }
  }
}

/** Equal exactly for literals that stand for the same data value. */
export function valueKey(literal: Literal): string {
  const { space, identity } = dataValue(literal);
  return `${space} ${identity}`;
}

/** The datatypes that hold whole spaces other than their own. */
const UNIONS: ReadonlyMap<string, readonly string[]> = new Map([
  [`${owl}real`, ['integer', 'decimal', 'rational']],
  [`${owl}rational`, ['integer', 'decimal', 'rational']],
  [`${xsd}decimal`, ['integer', 'decimal']],
  [PLAIN_LITERAL, ['string', 'langString']],
  [LANG_STRING, ['langString']],
]);

/** True only when the literal's value surely lies in the datatype's value space. */
export function inDatatype(literal: Literal, datatype: string): boolean {
  // An ontology's own labels are checked with each document, and this is their usual range.
  if (datatype === PLAIN_LITERAL && literal.language && !literal.direction) return true;
  if (!isWellFormed(literal)) return false;
  if (datatype === literal.datatype.value || datatype === `${rdfs}Literal`) return true;
  const { space, identity } = dataValue(literal);
  const union = UNIONS.get(datatype);
  if (union) return union.includes(space);
  if (DATATYPES.get(datatype)?.primitive !== (space === 'integer' ? 'decimal' : space)) return false;
  if (datatype === `${xsd}yearMonthDuration`) return parseDuration(literal.value).seconds.eq(0);
  if (datatype === `${xsd}dayTimeDuration`) return parseDuration(literal.value).months === 0n;
  if (space === 'decimal') return false;
  return lexicalSpace(datatype)(space === 'integer' || space === 'string' ? identity : literal.value);
}
