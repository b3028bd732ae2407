/** Whether terms stand for one thing. Names are distinct, and literals are compared by value. */
import { DATATYPES } from './literals/datatypes.js';
import { valueKey } from './literals/index.js';
import type { TermTable } from './terms.js';
import { NAMESPACES, type TermId } from './vocabulary.js';

/** Equal exactly for terms that are known to be one thing. */
export function identityOf(terms: TermTable, term: TermId): string | TermId {
  return terms.isLiteral(term) ? valueKey(terms.literal(term)) : term;
}

/** Two of the values that are known to differ. A literal of an unknown datatype may equal any other literal. */
export function differingPair(terms: TermTable, values: readonly TermId[]): TermId[] | undefined {
  const resource = values.find((value) => !terms.isLiteral(value));
  const comparable = values.filter((value) => {
    if (resource !== undefined) return true;
    const { language, datatype } = terms.literal(value);
    return language !== '' || DATATYPES.has(datatype.value) || datatype.value === `${NAMESPACES.xsd}anyURI`;
  });
  const first = resource ?? comparable[0];
  const second = comparable.find((value) => identityOf(terms, value) !== identityOf(terms, first));
  return second === undefined ? undefined : [first, second];
}
