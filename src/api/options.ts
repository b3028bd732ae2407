/** The options of the public functions, and their checks. */
import type { Rdf } from '../rdf/input.js';
import { ShaclOwlError } from '../support/errors.js';
import type { Limits } from '../support/limits.js';
import type { ProgressListener } from '../support/progress.js';

export interface CommonOptions {
  /** Makes every diagnostic an error. Default false. */
  strict?: boolean;
  /** Budgets that stop a blow-up. */
  limits?: Partial<Limits>;
}

export interface ValidateOptions extends CommonOptions {
  /** Default 'auto': rdf-validate-shacl wherever it gives the exact answer, and otherwise the built-in evaluator. */
  engine?: 'auto' | 'rdf-validate-shacl' | 'builtin';
  /** One fixed point for all recursive shapes. By default each cycle takes the one that suits it. */
  recursion?: 'least' | 'greatest';
  /** False validates without the nodes that only an existential demands. Default true. */
  implied?: boolean;
  /** Lets targets select implied nodes too. Default false. */
  impliedTargets?: boolean;
  /** Whether sh:closed sees inferred and implied edges, or only the triples of the data graph. Default 'model'. */
  closed?: 'model' | 'asserted';
  /** Adds `why` to each result: the triples and axioms behind its focus node and its values. Default false. */
  explain?: boolean;
  /** Compares with plain SHACL: adds `masked` to the report and `fromOntology` to each result. Default false. */
  audit?: boolean;
  onProgress?: ProgressListener;
}

export interface ModelOptions extends CommonOptions {
  /** How many levels of implied nodes to add. Depth 0 gives the completed data. */
  depth: number;
}

export interface RewriteOptions extends CommonOptions {
  /** Gives shapes that are right over the raw data, with no completion step. Default false. */
  pure?: boolean;
  /** Covers only the combinations of classes that occur in this data, which keeps a hard rewriting small. */
  data?: Rdf;
  recursion?: ValidateOptions['recursion'];
}

/** The allowed values, or the allowed type, of each option. */
type Rule = readonly unknown[] | 'object' | 'function' | 'depth' | 'graph';

const FLAG: Rule = [true, false];
const RECURSION: Rule = ['least', 'greatest'];

export const COMMON_RULES: Record<keyof CommonOptions, Rule> = { strict: FLAG, limits: 'object' };
export const MODEL_RULES: Record<keyof ModelOptions, Rule> = { ...COMMON_RULES, depth: 'depth' };
export const REWRITE_RULES: Record<keyof RewriteOptions, Rule> = {
  ...COMMON_RULES,
  pure: FLAG,
  data: 'graph',
  recursion: RECURSION,
};
export const VALIDATE_RULES: Record<keyof ValidateOptions, Rule> = {
  ...COMMON_RULES,
  engine: ['auto', 'rdf-validate-shacl', 'builtin'],
  recursion: RECURSION,
  implied: FLAG,
  impliedTargets: FLAG,
  closed: ['model', 'asserted'],
  explain: FLAG,
  audit: FLAG,
  onProgress: 'function',
};

function complaint(rule: Rule, value: unknown): string | undefined {
  if (typeof rule !== 'string')
    return rule.includes(value) ? undefined : `one of ${rule.map((one) => JSON.stringify(one)).join(', ')}`;
  if (rule === 'depth')
    return Number.isInteger(value) && (value as number) >= 0 ? undefined : 'a whole number, 0 or more';
  return rule === 'graph' || (typeof value === rule && value !== null) ? undefined : `of type ${rule}`;
}

/** A misspelt option would change a verdict in silence, so it is refused. */
export function checkOptions(options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (typeof options !== 'object' || options === null)
    throw new ShaclOwlError('invalid-argument', 'The options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw new ShaclOwlError(
        'invalid-argument',
        `Unknown option "${name}". The options are ${Object.keys(rules).join(', ')}.`,
      );
    }
    const expected = complaint(rules[name], value);
    if (expected) throw new ShaclOwlError('invalid-argument', `The option "${name}" must be ${expected}.`);
  }
}
