/** Which values lie in which datatypes. The ontology's own values come with every data graph, so theirs are kept. */
import type { Graph } from '../rdf/graph.js';
import { inDatatype } from '../rdf/literals/index.js';
import type { TermTable } from '../rdf/terms.js';
import type { TermId } from '../rdf/vocabulary.js';
import { memo } from '../support/collections.js';

export class ValueRanges {
  private readonly known = new Map<TermId, Map<TermId, boolean>>();

  constructor(private readonly ontology: Graph) {}

  /** A test for whether a value surely lies in the datatype. `terms` extends the ontology's table. */
  testFor(datatype: TermId, terms: TermTable): (value: TermId) => boolean {
    const known = memo(this.known, datatype, () => new Map<TermId, boolean>());
    const iri = terms.value(datatype);
    const lies = (value: TermId): boolean => terms.isLiteral(value) && inDatatype(terms.literal(value), iri);
    return (value) => (value < this.ontology.outgoing.nodeCount ? memo(known, value, () => lies(value)) : lies(value));
  }
}
