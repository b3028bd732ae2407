/** The published ontologies and shapes that are measured where they are present. */
import { existsSync } from 'node:fs';
import { ROOT } from '../measure.js';
import { corpus, filesIn } from './files.js';

const PUBLISHED = {
  lubm: (at) => ({ ontology: at('univ-bench.ttl'), shapes: `${ROOT}bench/lubm-shapes.ttl` }),
  pmdco: (at) => ({
    ontology: at('pmdco-full.ttl'),
    shapes: at('patterns/autoshape/auto-shapes-open.ttl'),
    data: filesIn(at('patterns'), /shape-data\.ttl$/),
  }),
  epo: (at) => ({
    ontology: [at('ePO_core.ttl'), at('ePO_core_restrictions.ttl')],
    shapes: at('ePO_core_shapes.ttl'),
    data: filesIn(at('data'), /\.ttl$/),
  }),
  sbol3: (at) => ({ ontology: at('sbolowl3.rdf'), shapes: at('sbol3-shapes.strict.ttl') }),
  'dcat-ap': (at) => ({ ontology: [at('dcat3.ttl'), at('prov-o.ttl')], shapes: filesIn(at('shacl'), /\.ttl$/) }),
  uco: (at) => ({ ontology: filesIn(at('ontology'), /\.ttl$/), shapes: filesIn(at('ontology'), /\.ttl$/) }),
};

/** Pairs of a name and its files, for those of the names that are present. */
export function published(names = Object.keys(PUBLISHED)) {
  const present = names.filter((name) => existsSync(corpus(name)));
  return present.map((name) => [name, PUBLISHED[name]((path) => corpus(name, path))]);
}
