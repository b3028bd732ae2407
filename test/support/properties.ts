/** What the property tests share. SHACL_OWL_RUNS and SHACL_OWL_SEED give a longer search, or another one. */
import fc from 'fast-check';

export function sampling(usual: { numRuns: number; seed: number }): { numRuns: number; seed: number } {
  return {
    numRuns: Number(process.env.SHACL_OWL_RUNS ?? usual.numRuns),
    seed: Number(process.env.SHACL_OWL_SEED ?? usual.seed),
  };
}

export const weighted = <T>(...choices: [weight: number, arbitrary: fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
