/** A large ontology, where the reasoner does most of the work. */
import { terminology } from '../inputs/terminology.js';
import { processTable, stageTable, target, timeOf } from '../markdown.js';
import { measure, script } from '../measure.js';

export function ontology({ build, runs }) {
  const command = (engine) => ({ ...script('validate', { ...terminology(), build, engine }), runs });
  const measured = measure({ '`builtin`': command('builtin'), 'default engine': command('auto') });
  return {
    title: '5,000 classes, 5,000 existentials, 10,000 individuals',
    tables: [processTable(measured), stageTable(measured)],
    targets: Object.entries(measured).map(([engine, one]) =>
      target(`5,000 classes, ${engine}`, 'At most 10 s', timeOf(one), one.seconds <= 10),
    ),
  };
}
