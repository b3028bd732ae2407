/** `shacl-owl complete`. */
import { complete } from '../../api/models.js';
import { consistencyStatus } from './consistency.js';
import { readInputs } from './inputs.js';
import type { Outcome } from './outcome.js';
import type { Arguments } from './table.js';
import { showProgress, tellDiagnostics } from './terminal.js';
import { turtleOf } from './turtle.js';

export async function run(given: Arguments<'complete'>): Promise<Outcome> {
  const { ontology, data, options } = await readInputs({ ontology: given.ontology, data: given.files }, given);
  showProgress({ stage: 'completing', done: 0 });
  const { dataset, consistent, diagnostics } = complete(ontology, data, options);
  tellDiagnostics(diagnostics);
  return { status: consistencyStatus(consistent), text: turtleOf(dataset) };
}
