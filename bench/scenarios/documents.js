/** A compiled validator on many small documents. */
import { campusDocuments } from '../inputs/campus.js';
import { published } from '../inputs/corpora.js';
import { number, table, target, timeOf } from '../markdown.js';
import { measure, script } from '../measure.js';

const DOCUMENTS = 10_000;
/** Compiled code and the engine's own caches move the live size by less than this. */
const SLACK_MEGABYTES = 1;

export function documents({ build, generated }) {
  const present = generated ? [] : published(['pmdco', 'epo']);
  const inputs = present.length > 0 ? present : [['generated', campusDocuments()]];
  // One run is already a mean over all the documents.
  const command = (files) => ({
    ...script('documents', { ...files, build, count: DOCUMENTS }, ['--expose-gc']),
    runs: 1,
  });
  const measured = Object.entries(measure(Object.fromEntries(inputs.map(([name, files]) => [name, command(files)]))));
  const rows = measured.map(([name, one]) => [
    name,
    number(one.triples),
    one.failure ? timeOf(one) : number(one.milliseconds, 2, ' ms'),
    number(one.before, 1, ' MB'),
    number(one.after, 1, ' MB'),
    number(one.results),
  ]);
  const header = ['Ontology', 'Triples a document', 'Time a document', 'Live before', 'Live after', 'Results in all'];
  return {
    title: `A compiled validator under \`builtin\`, ${number(DOCUMENTS)} documents`,
    tables: [table(header, rows)],
    targets: measured.flatMap(([name, { milliseconds, before, after }]) => [
      target(`Compiled, ${name}`, 'At most 5 ms a document', number(milliseconds, 2, ' ms'), milliseconds <= 5),
      target(
        `Compiled, ${name}`,
        'No growth in memory',
        number(after - before, 1, ' MB'),
        after - before < SLACK_MEGABYTES,
      ),
    ]),
  };
}
