/**
 * The values of literals: well-formedness, order and identity.
 *
 * No library does this exactly. rdf-validate-datatype is wrong on xsd:int bounds, signs, months, +INF, gDay and
 * gMonthDay, and loads a large namespace package; rdf-literal compares through Number and Date, which lose digits
 * and missing timezones.
 */
export { compareLiterals, compareOrdered, orderedValue } from './compare.js';
export { isWellFormed, lexicalSpace } from './datatypes.js';
export { inDatatype, valueKey } from './values.js';
