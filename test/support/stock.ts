/** Stock rdf-validate-shacl, as a user would run it on exported shapes. */
import type { DatasetCore, Quad, Term } from '@rdfjs/types';
import { DataFactory, Store } from 'n3';
import SHACLValidator from 'rdf-validate-shacl';
import { short } from './cases.js';

export const sh = (name: string) => DataFactory.namedNode(`http://www.w3.org/ns/shacl#${name}`);
const TARGETS = ['targetNode', 'targetClass', 'targetSubjectsOf', 'targetObjectsOf'].map(sh);
const isTarget = ({ predicate }: Quad) => TARGETS.some((one) => one.equals(predicate));

export function stockValidate(shapes: Iterable<Quad>, data: Iterable<Quad>) {
  return new SHACLValidator(new Store([...shapes]), { maxNodeChecks: 0 } as object).validate(new Store([...data]));
}

/** The pairs of a focus node and a targeted shape that do not conform. `nameOf` can name a generated shape after the user's. */
export function failingPairs(
  shapes: DatasetCore,
  data: Iterable<Quad>,
  nameOf: (shape: Term) => string = short,
): string[] {
  const store = new Store([...data]);
  const validator = new SHACLValidator(new Store([...shapes]), { maxNodeChecks: 0 } as object);
  validator.setDataGraph(store);
  const pairs = new Set<string>();
  for (const { subject } of [...shapes].filter(isTarget)) {
    for (const focus of validator.shapesGraph.getShape(subject).getTargetNodes(validator.$data)) {
      if (!validator.nodeConformsToShape(focus, subject)) pairs.add(`${short(focus)} ${nameOf(subject)}`);
    }
  }
  return [...pairs].sort();
}
