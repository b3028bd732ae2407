/**
 * The values of literals: well-formedness, order and identity.
 *
 * Lexical forms come from rdf-validate-datatype, and exact numbers from big.js. Dates and durations are placed on
 * XSD's time line here, since rdf-literal goes through Date: it drops digits, reads a missing timezone as the
 * machine's, and has no times or durations.
 */
export { compareLiterals, compareOrdered, orderedValue } from './compare.js';
export { isWellFormed, lexicalSpace } from './datatypes.js';
export { inDatatype, valueKey } from './values.js';
