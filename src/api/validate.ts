/** `validate` and `compile`. */
import type { DatasetCore } from '@rdfjs/types';
import { loadSparql, usesSparql, type SparqlEngine } from '../engines/sparql/index.js';
import { GraphDataset } from '../rdf/dataset.js';
import { mergePrefixes, namerOf } from '../rdf/display.js';
import type { Graph, Prefixes } from '../rdf/graph.js';
import type { Rdf } from '../rdf/input.js';
import { compareOutcomes, withoutOntology } from '../report/audit.js';
import { Explainer } from '../report/explain/explainer.js';
import { reportGraph } from '../report/rdf.js';
import { Results } from '../report/results.js';
import type { Report, ValidationResult } from '../report/types.js';
import { Compiled, type Validation } from './compiled.js';
import { buildModel } from './models.js';
import { checkOptions, VALIDATE_RULES, type ValidateOptions } from './options.js';
import { guarded, ownError, readSchema, settle } from './schema.js';

export interface Validator {
  validate(abox: Rdf): Promise<Report>;
}

/** In a function of its own, so that the report keeps nothing of the model alive. */
function withDataset(parts: Omit<Report, 'dataset'>, shapes: Graph, prefixes: Prefixes): Report {
  let dataset: DatasetCore | undefined;
  return {
    ...parts,
    get dataset(): DatasetCore {
      return (dataset ??= new GraphDataset(reportGraph(parts, shapes, prefixes)));
    },
  };
}

/** Turns validations into reports, with what `explain` and `audit` add. */
class Reporter {
  private plain: Compiled | undefined;
  private sparql: Promise<SparqlEngine> | undefined;

  constructor(private readonly compiled: Compiled) {}

  async report(abox: Rdf): Promise<Report> {
    const { schema, options } = this.compiled;
    const data = schema.inputs.document(abox);
    const validation = await this.compiled.run(data);
    const { model, nodes, engine, violations, focusNodes, clashes } = validation;
    const diagnostics = settle(validation.diagnostics, options);
    options.onProgress?.({ stage: 'reporting', done: 0 });
    const prefixes = mergePrefixes(schema.shapes.graph.prefixes, model.graph.prefixes);
    const convert = new Results(nodes, prefixes);
    const results = [
      ...clashes.map((one) => convert.ofClash(one)),
      ...violations.map((one) => convert.ofViolation(one)),
    ];
    const parts = {
      conforms: results.length === 0,
      consistent: clashes.length === 0,
      engine,
      results,
      ...(options.explain || options.audit ? await this.annotate(results, validation, data, prefixes) : {}),
      focusNodeCount: [...focusNodes.values()].reduce((sum, { length }) => sum + length, 0),
      diagnostics,
    };
    return withDataset(parts, schema.shapes.graph, prefixes);
  }

  /** The same shapes and options under the empty ontology. */
  private plainValidator(): Compiled {
    const { schema, options } = this.compiled;
    return (this.plain ??= new Compiled(
      { ...schema, ontology: withoutOntology(schema.ontology, schema.limits), diagnostics: [] },
      { ...options, onProgress: undefined },
    ));
  }

  /** Fills in `why` and `fromOntology` on the results, which list the clashes first, and finds the masked ones. */
  private async annotate(
    results: readonly ValidationResult[],
    validation: Validation,
    data: Graph,
    prefixes: Prefixes,
  ): Promise<Pick<Report, 'masked'>> {
    const { schema, options } = this.compiled;
    const { model, program, clashes, violations } = validation;
    const plain = options.audit ? await this.plainValidator().run(data) : undefined;
    let plainModel = plain?.model;
    const explainer = new Explainer(validation, {
      program,
      sparql: usesSparql(schema.shapes) ? await (this.sparql ??= loadSparql(schema.shapes)) : undefined,
      closedOnAsserted: options.closed === 'asserted',
      impliedTargets: options.impliedTargets ?? false,
      name: namerOf({ terms: model.terms, prefixes }),
      plainModel: () => (plainModel ??= buildModel(this.plainValidator().schema, new GraphDataset(data)).model),
    });
    try {
      if (options.explain) {
        const reasons = [
          ...clashes.map((one) => explainer.ofClash(one)),
          ...violations.map((one) => explainer.ofViolation(one)),
        ];
        results.forEach((result, at) => (result.why = reasons[at]));
      }
      if (!plain) return {};
      const { masked, brought } = compareOutcomes(validation, plain);
      results.forEach(
        (result, at) => (result.fromOntology = at < clashes.length || brought.has(violations[at - clashes.length])),
      );
      const convert = new Results(plain.nodes, prefixes);
      return { masked: masked.map((one) => ({ ...convert.ofViolation(one), why: explainer.ofMasked(one) })) };
    } finally {
      explainer.close();
    }
  }
}

/** Reads the ontology and the shapes once, for any number of data graphs. */
export function compile(tbox: Rdf, shapes: Rdf, options: ValidateOptions = {}): Validator {
  checkOptions(options, VALIDATE_RULES);
  const compiled = guarded(() => new Compiled(readSchema(tbox, shapes, options), { ...options }));
  settle(compiled.staticDiagnostics(), options);
  const reporter = new Reporter(compiled);
  return {
    validate: (abox) =>
      reporter.report(abox).catch((error: unknown) => {
        throw ownError(error);
      }),
  };
}

/** Reports what a SHACL validator would report on the austere canonical model of the ontology and the data. */
export async function validate(tbox: Rdf, abox: Rdf, shapes: Rdf, options: ValidateOptions = {}): Promise<Report> {
  return compile(tbox, shapes, options).validate(abox);
}
