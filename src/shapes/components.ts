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

/** The component that one of SHACL's own parameters declares. */
export function componentFor(parameter: string): string {
  const name = parameter.slice(NAMESPACES.sh.length);
  return `${NAMESPACES.sh}${IRREGULAR.get(name) ?? name.charAt(0).toUpperCase() + name.slice(1)}ConstraintComponent`;
}

/** The IRI that results give as sh:sourceConstraintComponent. */
export function componentOf(constraint: Constraint, terms: TermTable): string {
  if ('component' in constraint && constraint.component !== undefined) return terms.value(constraint.component);
  return componentFor(terms.value(constraint.parameter));
}
