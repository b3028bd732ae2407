/** The constraint component that a constraint belongs to. */
import type { TermTable } from '../rdf/terms.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { Constraint } from './shape.js';

/** SHACL names every other component after its parameter. */
const IRREGULAR: ReadonlyMap<string, string> = new Map([
  ['sparql', 'SPARQL'],
  ['js', 'JS'],
  ['reificationRequired', 'ReifierShape'],
]);

/** The IRI that results give as sh:sourceConstraintComponent. */
export function componentOf(constraint: Constraint, terms: TermTable): string {
  if ('component' in constraint && constraint.component !== undefined) return terms.value(constraint.component);
  const parameter = terms.value(constraint.parameter).slice(NAMESPACES.sh.length);
  const stem = IRREGULAR.get(parameter) ?? parameter.charAt(0).toUpperCase() + parameter.slice(1);
  return `${NAMESPACES.sh}${stem}ConstraintComponent`;
}
