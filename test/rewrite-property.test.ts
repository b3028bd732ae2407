import type { DatasetCore, Quad } from '@rdfjs/types';
import fc from 'fast-check';
import { DataFactory, Parser } from 'n3';
import { expect, test } from 'vitest';
import { complete, rewrite, ShaclOwlError, validate, type Report, type RewriteOptions } from '../src/index.js';
import { short } from './support/cases.js';
import {
  document,
  INDIVIDUALS,
  problems,
  showProblem,
  writeShapes,
  type Problem,
  type Profile,
} from './support/random-problems.js';
import { stockValidate } from './support/stock.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 40);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const REFUSALS = ['not-expressible', 'unstratified', 'no-exact-method'];

const probed = ({ results }: Pick<Report, 'results'>) =>
  results
    .map(({ focusNode, sourceShape }) => `${short(focusNode)} ${short(sourceShape)}`)
    .filter((row) => / P\d+$/.test(row))
    .sort();

/** Each shape is asked about every individual by a probe. A shape that never holds shows what each target selects. */
function probes({ shapes }: Problem) {
  const untargeted = writeShapes(shapes.map((shape) => ({ ...shape, targets: [] })));
  const asking = shapes.map((_, at) => `:P${at} sh:targetNode ${INDIVIDUALS.join()} ; sh:node :S${at} .`);
  return document([...untargeted, ...asking]);
}

/** The focus nodes that fail some targeted shape, whichever shape of the output carries the target. */
async function failingTargets(
  ontology: string,
  data: Iterable<Quad> | string,
  shapes: DatasetCore | Quad[],
  options = {},
) {
  const isTarget = ({ predicate }: Quad) => /#target\w+$/.test(predicate.value);
  const wrapped = [...shapes].flatMap((quad, at) => {
    if (!isTarget(quad)) return [quad];
    const probe = DataFactory.namedNode(`urn:test:probe${at}`);
    return [
      DataFactory.quad(probe, quad.predicate, quad.object),
      DataFactory.quad(probe, DataFactory.namedNode('http://www.w3.org/ns/shacl#node'), quad.subject),
    ];
  });
  const { results } = await validate(ontology, data, wrapped, { engine: 'builtin', ...options });
  return [...new Set(results.map(({ focusNode }) => short(focusNode)))].sort();
}

/** Returns whether the rewriting could be made and was checked. */
async function agrees(problem: Problem, options: RewriteOptions): Promise<boolean> {
  // The stock engine overflows its stack on a cycle of subclasses.
  const acyclic = problem.ontology.filter(
    (axiom) => !/^:\w rdfs:subClassOf :\w \.$/.test(axiom) || axiom[1] < axiom.at(-3)!,
  );
  const [ontology, data] = [document(acyclic), document(problem.data)];
  const { recursion } = problem.options;
  const completed = complete(ontology, data);
  // A pure rewriting takes it that a property with an inverse has no literal values.
  const literalUnderInverse = /inverseOf :r \.|Symmetric/.test(ontology) && /:r ["\d]/.test(data);
  if (!completed.consistent || (options.pure && literalUnderInverse)) return false;
  // Constraints can read the axioms too, so those are loaded beside the data.
  const input = [...(options.pure ? new Parser().parse(data) : completed.dataset), ...new Parser().parse(ontology)];
  try {
    const expected = probed(await validate(ontology, data, probes(problem), { engine: 'builtin', recursion }));
    const rewritten = rewrite(ontology, probes(problem), { ...options, recursion });
    expect(probed(await validate('', input, rewritten.dataset, { engine: 'builtin' }))).toEqual(expected);
    // The stock engine misses a result of sh:equals on a node shape, but not the verdict.
    if (!rewritten.recursive) expect(probed(await stockValidate(rewritten.dataset, input))).toEqual(expected);

    const shapes = new Parser().parse(document(writeShapes(problem.shapes)));
    const targeted = rewrite(ontology, shapes, { ...options, recursion }).dataset;
    expect(await failingTargets('', input, targeted)).toEqual(
      await failingTargets(ontology, data, shapes, { recursion }),
    );
    return true;
  } catch (error) {
    if (error instanceof ShaclOwlError && REFUSALS.includes(error.code)) return false;
    throw new Error(`${JSON.stringify(Object.keys(options))}\n${showProblem(problem)}`, { cause: error });
  }
}

const PROFILES: Profile[] = [false, true].flatMap((recursive) =>
  (['short', 'bounded', 'unbounded'] as const).map((paths) => ({ recursive, infinite: true, paths })),
);

test.each(PROFILES)('each kind of rewriting gives the verdicts of validate: %o', async (profile) => {
  let checked = 0;
  await fc.assert(
    fc.asyncProperty(problems(profile), async (problem) => {
      for (const options of [{}, { data: document(problem.data) }, { pure: true }])
        if (await agrees(problem, options)) checked++;
    }),
    { seed: SEED, numRuns: RUNS },
  );
  expect(checked).toBeGreaterThan(RUNS / 2);
});
