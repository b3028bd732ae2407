/** rdf-validate-shacl 0.6.5 behind its guards. The version is pinned, since this reaches past its public interface. */
import type { DatasetCore, NamedNode, Quad, Term } from '@rdfjs/types';
import { DataFactory } from 'n3';
import { NAMESPACES } from '../../rdf/vocabulary.js';

export interface EngineResult {
  focus: Term;
  shape: string;
  component: string;
  value: Term | undefined;
  path: Term | undefined;
}

type Outcome = boolean | string | undefined | { value?: Term; path?: Term };

interface EngineConstraint {
  shape: { shapeNode: Term };
  component: { node: Term };
  paramValue: Term;
  validate(focus: Term, value: Term | null): Outcome | Outcome[];
}

interface Engine {
  clone(): Engine;
  validateNodeAgainstShape(focus: Term, shape: unknown, data: unknown): boolean;
  validateValueNodeAgainstConstraint(focus: Term, value: Term | null, constraint: EngineConstraint): boolean;
}

interface Validator {
  /** Above zero inside sh:node, sh:or and the like, whose inner results are not the report's. */
  depth: number;
  $data: unknown;
  validationEngine: Engine;
  validators: Map<NamedNode, object>;
  shapesGraph: { constructor: new (validator: Validator) => Validator['shapesGraph']; getShape(node: Term): unknown };
  setDataGraph(data: DatasetCore): void;
}

export interface Guards {
  isMember(node: Term, helperClass: string): boolean;
  onResult(result: EngineResult): void;
}

/** Returns a function that validates one focus node against one shape. A validator is never reused: it keeps state. */
export async function guardedValidator(
  shapes: Iterable<Quad>,
  data: DatasetCore,
  guards: Guards,
): Promise<(focus: Term, shape: Term) => void> {
  const { default: Stock } = await import('rdf-validate-shacl');
  // By default it answers "conforms" after 51 checks of one node against one shape.
  const validator = new (Stock as unknown as new (shapes: Iterable<Quad>, options: object) => Validator)(shapes, {
    maxNodeChecks: 0,
  });
  validator.validators.set(DataFactory.namedNode(`${NAMESPACES.sh}ClassConstraintComponent`), {
    validate: (_context: Validator, _focus: Term, value: Term, { paramValue }: EngineConstraint) =>
      guards.isMember(value, paramValue.value),
  });
  // Components bind their validators when the shapes graph is built.
  validator.shapesGraph = new validator.shapesGraph.constructor(validator);
  validator.setDataGraph(data);

  // Results are taken as they arise. The engine would build an RDF dataset for each, inner ones included, at most of its cost.
  const engine = validator.validationEngine;
  engine.clone = () => engine;
  engine.validateValueNodeAgainstConstraint = (focus, value, constraint) => {
    const outcome = constraint.validate(focus, value);
    if (outcome === true) return false;
    const failures = [outcome].flat().filter((one) => one !== true && one !== undefined);
    for (const failure of validator.depth === 0 ? failures : []) {
      const given = typeof failure === 'object' ? failure : {};
      const [shape, component] = [constraint.shape.shapeNode.value, constraint.component.node.value];
      guards.onResult({ focus, shape, component, value: given.value ?? value ?? undefined, path: given.path });
    }
    return failures.length > 0;
  };
  return (focus, shape) =>
    void engine.validateNodeAgainstShape(focus, validator.shapesGraph.getShape(shape), validator.$data);
}
