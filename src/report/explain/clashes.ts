/** Proofs of contradictions at a data node. */
import { TOP, type Restriction } from '../../ontology/tbox.js';
import { DATATYPES } from '../../rdf/literals/datatypes.js';
import { valueKey } from '../../rdf/literals/index.js';
import type { TermTable } from '../../rdf/terms.js';
import type { TermId } from '../../rdf/vocabulary.js';
import type { Rules } from '../../reasoner/rules.js';
import { byAxiom, type Proof } from './proof.js';
import type { TracedData } from './traced-data.js';

export function clashProofs(data: TracedData, rules: Rules, terms: TermTable, node: TermId): Proof[] {
  const { clashes, clashesBelow } = data.typeOf(node);
  return [...clashes.values(), ...clashesBelow.values()];
}
