/** The verdict of the commands that write a model. */
import { STATUS, type Status } from './outcome.js';
import { tell } from './terminal.js';

export function consistencyStatus(consistent: boolean): Status {
  if (consistent) return STATUS.passed;
  tell('The data contradicts the ontology. "shacl-owl validate" lists the clashes.');
  return STATUS.failed;
}
