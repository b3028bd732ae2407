/** One million triples beside the peers, and ten million beside one million. */
import { campus } from '../inputs/campus.js';
import { published } from '../inputs/corpora.js';
import { lubm } from '../inputs/lubm.js';
import { megabytes, number, processTable, stageTable, target, times } from '../markdown.js';
import { measure, script } from '../measure.js';

const BUILTIN = 'shacl-owl, `builtin`';
const DEFAULT = 'shacl-owl, default engine';
const PARSE = 'N3, bare streaming parse';
const ENGINE = 'shacl-engine on an N3.Store, no reasoning';
const STOCK = 'rdf-validate-shacl on an N3.Store, no reasoning';

// shacl-engine runs out of the default heap on a million triples.
const PEER_HEAP = '--max-old-space-size=8192';

function worldOf({ generated }) {
  const useLubm = !generated && published(['lubm']).length > 0;
  return useLubm ? { name: 'LUBM', make: lubm } : { name: 'Generated universities', make: campus };
}

export async function million(settings) {
  const { build, runs, peerRuns } = settings;
  const { name, make } = worldOf(settings);
  const files = await make(10);
  const peer = (library) => ({ ...script('peer', { ...files, peer: library }, [PEER_HEAP]), runs: peerRuns });
  const measured = measure({
    [PARSE]: { ...script('peer', { ...files, peer: 'n3' }), runs },
    [BUILTIN]: { ...script('validate', { ...files, build, engine: 'builtin' }), runs },
    [DEFAULT]: { ...script('validate', { ...files, build }), runs },
    ...(peerRuns > 0 ? { [ENGINE]: peer('shacl-engine'), [STOCK]: peer('rdf-validate-shacl') } : {}),
  });
  const ratio = (one, other) => measured[one]?.seconds / measured[other].seconds;
  const [builtin, byDefault] = [`${name} × 10, \`builtin\``, `${name} × 10, default engine`];
  const faster = (work, wanted, factor, least) =>
    peerRuns > 0 ? [target(work, wanted, times(factor), factor >= least)] : [];
  const unloaded = (measured[ENGINE]?.seconds - measured[ENGINE]?.loading) / measured[BUILTIN].seconds;
  const memory = measured[BUILTIN].megabytes;
  const { engine, failure, megabytes: defaultMemory } = measured[DEFAULT];
  return {
    title: `${name} × 10: ${number(measured[BUILTIN].triples)} triples`,
    tables: [processTable(measured, { ...measured[PARSE], heading: 'Against the parse' }), stageTable(measured)],
    targets: [
      target(builtin, "At most 3 × N3's bare parse", times(ratio(BUILTIN, PARSE)), ratio(BUILTIN, PARSE) <= 3),
      target(builtin, 'At most 500 MB', megabytes(memory), memory <= 500),
      ...faster(builtin, 'At least 10 × faster than shacl-engine', ratio(ENGINE, BUILTIN), 10),
      ...faster(builtin, 'The same, leaving out the time that shacl-engine takes to load', unloaded, 10),
      ...faster(byDefault, 'At least 3 × faster than stock rdf-validate-shacl', ratio(STOCK, DEFAULT), 3),
      target(
        byDefault,
        "Runs at Node's default heap",
        failure ?? `${megabytes(defaultMemory)}, by ${engine}`,
        !failure,
      ),
    ],
  };
}

export async function tenMillion(settings) {
  const { build, runs } = settings;
  const { name, make } = worldOf(settings);
  const command = async (copies) => ({
    ...script('validate', { ...(await make(copies)), build, engine: 'builtin' }),
    runs,
  });
  const measured = measure({ '× 10': await command(10), '× 100': await command(100) });
  const [small, large] = Object.values(measured);
  const growth = (what, ratio) =>
    target(`${name} × 100, \`builtin\``, `At most 12 × the ${what} of × 10`, times(ratio), ratio <= 12);
  return {
    title: `${name} × 100 under \`builtin\`: ${number(large.triples)} triples`,
    tables: [processTable(measured), stageTable(measured)],
    targets: [growth('time', large.seconds / small.seconds), growth('memory', large.megabytes / small.megabytes)],
  };
}
