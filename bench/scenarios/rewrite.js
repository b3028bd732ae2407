/** The time and the size of rewritings made without data. */
import { campusSchema } from '../inputs/campus.js';
import { published } from '../inputs/corpora.js';
import { megabytes, number, table, target, timeOf, times } from '../markdown.js';
import { measure, script } from '../measure.js';

export function rewrite({ build, runs, generated }) {
  const inputs = [['generated', campusSchema()], ...(generated ? [] : published())];
  const commands = inputs.map(([name, { ontology, shapes }]) => [
    name,
    { ...script('rewrite', { ontology, shapes, build }), runs },
  ]);
  const measured = Object.entries(measure(Object.fromEntries(commands)));
  const rows = measured.map(([name, one]) => [
    name,
    timeOf(one),
    megabytes(one.megabytes),
    number(one.input),
    number(one.output),
    times(one.output / one.input),
    one.failure ? '–' : one.recursive ? 'yes' : 'no',
  ]);
  const worst = (wanted, figure, show, most) => {
    const [name, one] =
      measured.find(([, { failure }]) => failure) ?? measured.toSorted(([, a], [, b]) => figure(b) - figure(a))[0];
    return target('`rewrite`, worst case', wanted, `${show(one)} (${name})`, figure(one) <= most);
  };
  const growth = ({ input, output }) => output / input;
  return {
    title: '`rewrite` without data',
    tables: [table(['Ontology', 'Time', 'Peak memory', 'Triples in', 'Triples out', 'Growth', 'Recursive'], rows)],
    targets: [
      worst('At most 10 s', ({ seconds }) => seconds, timeOf, 10),
      worst('At most 20 × the input shapes', growth, (one) => times(growth(one)), 20),
    ],
  };
}
