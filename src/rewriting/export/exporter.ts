/**
 * Writes a rewriting as edits to the user's shapes graph, so that the shapes keep their IRIs, targets, messages and
 * severities, and those that need no change have none.
 */
import type { Source } from '../../ontology/tbox.js';
import { mergePrefixes, namerOf } from '../../rdf/display.js';
import type { Graph } from '../../rdf/graph.js';
import { writeList } from '../../rdf/lists.js';
import { NAMESPACES, rdf, sh, showl, type TermId } from '../../rdf/vocabulary.js';
import { partsOf, type Formula, type Name } from '../../shapes/formulas.js';
import { messagesOf } from '../../shapes/messages.js';
import { pathKey, SELF } from '../../shapes/paths.js';
import { pathOf, type Program } from '../../shapes/program.js';
import { referencedShapes, type Constraint, type FixedPoint, type Shape } from '../../shapes/shape.js';
import { ShapeWriter } from '../../shapes/write.js';
import { append, NONE, reachable, required, unique } from '../../support/collections.js';
import { Inexpressible } from '../inexpressible.js';
import type { Rewritten } from '../rewritten.js';
import type { ConstraintChange, ShapeChange } from './changes.js';
import { Edits } from './edits.js';
import { GeneratedShapes } from './generated.js';
import { dropImports, makePortable } from './portable.js';
import { selectionFor } from './targets.js';

// prettier-ignore
const STAYING: ReadonlySet<TermId> = new Set([sh.targetNode, sh.targetClass, sh.targetSubjectsOf, sh.targetObjectsOf, sh.target, sh.message, sh.severity]);

/** Formulas up to this many parts are written out wherever they are used, which reads better than a name. */
const LARGEST_INLINE = 3;

class Exporter {
  readonly edits: Edits;
  readonly generated: GeneratedShapes;
  readonly fixedPoints = new Set<FixedPoint>();
  private readonly writer: ShapeWriter;
  private readonly recursive: ReadonlySet<Name>;
  private readonly uses = new Map<Formula, number>();
  /** For a property shape that no longer fits on one node: the property shapes that stand for it together. */
  private readonly parts = new Map<Shape, TermId[]>();
  /** Such a shape becomes a node shape over its parts, if anything but sh:property needs it whole. */
  private readonly holders = new Map<Shape, TermId>();
  private axioms: readonly Source[] = NONE;

  constructor(
    private readonly program: Program,
    private readonly rewritten: Rewritten,
    private readonly changes: ReadonlyMap<Shape, ShapeChange>,
    fingerprint: string,
  ) {
    this.recursive = rewritten.finish();
    this.edits = new Edits(program.source.graph);
    this.generated = new GeneratedShapes(this.edits.builder, fingerprint);
    this.writer = new ShapeWriter(this.edits.builder, program.formulas, {
      userShape: (shape) => ({ node: shape.node, hasPath: shape.path !== undefined && !this.holders.has(shape) }),
      bodyOf: (name) => rewritten.bodyOf(name),
      share: (formula) => this.share(formula),
    });
  }

  write(): void {
    const inner = (formula: Formula): readonly Formula[] =>
      formula.op === 'name' && !formula.definition.shape ? [this.rewritten.bodyOf(formula)] : partsOf(formula);
    const roots = [...this.changes.values()].flatMap(({ constraints, targets, units }) =>
      [...constraints, ...targets, ...units].map(({ formula }) => formula),
    );
    const all = [...reachable(roots, inner)];
    // A threshold is spelt out with each of its operands several times.
    const repeated = all.flatMap((formula) => (formula.op === 'threshold' ? formula.operands : []));
    for (const formula of [...roots, ...all.flatMap(inner), ...repeated])
      this.uses.set(formula, (this.uses.get(formula) ?? 0) + 1);

    const { shapes } = this.program.source;
    const neededWhole = new Set([
      ...shapes.filter(({ targets }) => targets.length > 0),
      ...shapes.flatMap(({ constraints }) =>
        constraints.filter(({ kind }) => kind !== 'property').flatMap(referencedShapes),
      ),
      ...all.flatMap((formula) => (formula.op === 'name' ? (formula.definition.shape ?? []) : [])),
    ]);
    const linked = new Set(
      shapes.flatMap(({ constraints }) => constraints.flatMap((one) => (one.kind === 'property' ? [one.shape] : []))),
    );
    for (const [shape, change] of this.changes) {
      const apart = change.constraints.filter((one) => !this.fitsInPlace(shape, change, one));
      if (apart.length === 0) continue;
      if (neededWhole.has(shape) || !linked.has(shape))
        this.holders.set(
          shape,
          this.create(
            'values',
            `The constraints of ${this.program.describe(shape)} on the values in the data`,
            shape,
            apart[0].axioms,
          ),
        );
      this.parts.set(shape, [this.holders.get(shape) ?? shape.node]);
    }
    for (const [shape, change] of this.changes) this.writeShape(shape, change);
    for (const shape of shapes) this.linkParts(shape);
    for (const shape of shapes) makePortable(shape, this.holders.get(shape) ?? shape.node, this.edits, this.writer);
    dropImports(this.edits);
  }

  private share(formula: Formula): TermId | undefined {
    if (formula.op === 'name') {
      const own = this.rewritten.axiomsOfName(formula);
      const node = this.generated.create(
        'condition',
        `Stands for ${formula.definition.label}`,
        own.length > 0 ? own : this.axioms,
      );
      if (this.recursive.has(formula)) this.annotate(node, formula.definition.fixedPoint);
      return node;
    }
    // The parts that a threshold is spelt out into have no count, and are shared.
    const inPlace = this.uses.get(formula) === 1 || isSmall(formula);
    return inPlace ? undefined : this.generated.create('condition', 'A condition that several shapes use', this.axioms);
  }

  private annotate(node: TermId, fixedPoint: FixedPoint): void {
    this.fixedPoints.add(fixedPoint);
    this.edits.builder.add(node, showl.fixedPoint, fixedPoint === 'least' ? showl.Least : showl.Greatest);
  }

  /** A generated shape whose results read like those of the user's. */
  private create(
    stem: string,
    purpose: string,
    like: Shape,
    axioms: readonly Source[],
    messages: readonly TermId[] = like.messages,
  ): TermId {
    const { builder } = this.edits;
    const node = this.generated.create(stem, purpose, axioms);
    for (const message of messages) builder.add(node, sh.message, message);
    if (like.severity !== sh.Violation) builder.add(node, sh.severity, like.severity);
    return node;
  }

  /** The generated shape lacks the constraint's parameters, so the templates are filled in here. */
  private messagesFor({ like, constraint }: ConstraintChange): readonly TermId[] {
    const { graph, builder } = this.edits;
    if (constraint.kind === 'property') return like.messages;
    return messagesOf(like, constraint, graph.terms, namerOf(graph)).map((message) => builder.terms.intern(message));
  }

  /** A property shape can only constrain the values of its path. */
  private fitsInPlace(shape: Shape, change: ShapeChange, { formula, like }: ConstraintChange): boolean {
    if (!shape.path || formula === this.program.formulas.true) return true;
    return like === shape && formula.op === 'every' && pathKey(formula.path) === pathKey(change.path ?? pathOf(shape));
  }

  private writeShape(shape: Shape, change: ShapeChange): void {
    const { edits, writer } = this;
    const holder = this.holders.get(shape) ?? shape.node;
    const fixedPoint = this.program.fixedPoints.get(shape);
    // A cycle of sh:property passes through the parts, and may miss the shape itself.
    if (fixedPoint) for (const node of [shape.node, holder]) this.annotate(node, fixedPoint);
    if (shape.targets.length > 0) edits.pinned.add(shape.node);
    if (change.path && shape.path) {
      edits.remove(shape.node, sh.path, shape.path.node);
      edits.builder.add(holder, sh.path, writer.path(change.path));
    }
    for (const one of change.constraints) {
      this.axioms = one.axioms;
      if (!one.kept) this.removeConstraint(shape, one.constraint, change);
      if (one.formula === this.program.formulas.true) continue;
      const purpose = `What ${nameOfParameter(one.constraint, edits.graph)} on ${this.program.describe(shape)} asks in the model`;
      if (this.fitsInPlace(shape, change, one)) {
        const node = this.generated.create('constraint', purpose, one.axioms);
        writer.add(node, writer.forEachValue(shape.path && 'body' in one.formula ? one.formula.body : one.formula));
        edits.builder.add(holder, sh.node, node);
      } else {
        const node = this.create('constraint', purpose, one.like, one.axioms, this.messagesFor(one));
        writer.add(node, [[sh.path, writer.path(SELF)], ...writer.repeatable(one.formula)]);
        append(this.parts, shape, node);
      }
      writer.flush();
    }
    if (holder !== shape.node) this.makeNodeShape(shape, holder);
    Inexpressible.naming(
      () => this.program.describe(shape),
      () => this.writeTargets(shape, change),
    );
  }

  private removeConstraint({ node, constraints }: Shape, constraint: Constraint, change: ShapeChange): void {
    const { edits } = this;
    edits.remove(node, constraint.parameter, constraint.argument);
    if (constraint.kind === 'closed') edits.removeAll(node, sh.ignoredProperties);
    const stays = (one: Constraint): boolean =>
      !change.constraints.some((other) => other.constraint === one && !other.kept);
    if ('siblings' in constraint && !constraints.some((one) => 'siblings' in one && stays(one))) {
      edits.removeAll(node, sh.qualifiedValueShape);
      edits.removeAll(node, sh.qualifiedValueShapesDisjoint);
    }
  }

  private makeNodeShape(shape: Shape, holder: TermId): void {
    const { edits } = this;
    const isParameter = (predicate: TermId): boolean =>
      !STAYING.has(predicate) && edits.graph.terms.value(predicate).startsWith(NAMESPACES.sh);
    const custom = shape.constraints.map(({ parameter }) => parameter);
    edits.move(
      shape.node,
      holder,
      (predicate, object) =>
        isParameter(predicate) || custom.includes(predicate) || (predicate === rdf.type && object === sh.PropertyShape),
    );
    for (const part of required(this.parts.get(shape))) edits.builder.add(shape.node, sh.property, part);
  }

  private linkParts(shape: Shape): void {
    const { edits } = this;
    const holder = this.holders.get(shape) ?? shape.node;
    let pathsChanged = false;
    for (const constraint of shape.constraints) {
      if (constraint.kind !== 'property') continue;
      const linked = edits.keeps(shape.node, sh.property, constraint.argument);
      pathsChanged ||= !linked || this.changes.get(constraint.shape)?.path !== undefined;
      const parts = linked ? this.parts.get(constraint.shape) : undefined;
      if (parts) edits.remove(shape.node, sh.property, constraint.argument);
      for (const part of parts ?? NONE) edits.builder.add(holder, sh.property, part);
    }
    // sh:closed takes its properties from the paths of the property shapes.
    const closed = shape.constraints.find(
      (one) => one.kind === 'closed' && edits.keeps(shape.node, one.parameter, one.argument),
    );
    if (closed?.kind === 'closed' && pathsChanged) {
      edits.removeAll(shape.node, sh.ignoredProperties);
      edits.builder.add(holder, sh.ignoredProperties, writeList(edits.builder, closed.allowed));
    }
  }

  /** Where no target selects just the right nodes, a generated shape takes a wider one and sorts them out. */
  private writeTargets(shape: Shape, { targets, units }: ShapeChange): void {
    const { formulas } = this.program;
    if (targets.length === 0) return;
    this.axioms = unique(targets.flatMap(({ axioms }) => axioms));
    const selected = formulas.or(targets.map(({ formula }) => formula));
    const { exact, candidates, covered } = selectionFor(
      selected,
      this.rewritten,
      this.axioms[0],
      namerOf(this.edits.graph),
    );
    this.writer.add(shape.node, exact);
    if (candidates.length === 0) return;
    const purpose = `Applies ${this.program.describe(shape)} to the nodes that the ontology makes its targets`;
    const guard = this.generated.create('target', purpose, this.axioms);
    this.writer.add(guard, candidates);
    const exempt = this.writer.shapeFor(formulas.or([formulas.not(selected), ...covered]));
    for (const { like, formula } of units) {
      const part = this.create(
        'constraint',
        `What ${this.program.describe(like)} asks of those nodes`,
        like,
        this.axioms,
      );
      const ways = writeList(this.edits.builder, [exempt, this.writer.shapeFor(formula)]);
      this.writer.add(part, [
        [sh.path, this.writer.path(SELF)],
        [sh.or, ways],
      ]);
      this.edits.builder.add(guard, sh.property, part);
    }
    this.writer.flush();
  }
}

function isSmall(formula: Formula): boolean {
  const parts = [formula];
  for (let at = 0; at < parts.length && parts.length <= LARGEST_INLINE; at++)
    parts.push(...partsOf(parts[at]).slice(0, LARGEST_INLINE));
  return (
    parts.length <= LARGEST_INLINE &&
    parts.every((part) => part.op !== 'test' || !('members' in part.test) || part.test.members.length <= LARGEST_INLINE)
  );
}

function nameOfParameter({ parameter }: Constraint, { terms }: Graph): string {
  return terms.value(parameter).replace(NAMESPACES.sh, 'sh:');
}

export interface Exported {
  graph: Graph;
  /** The fixed points that its cycles need. */
  fixedPoints: FixedPoint[];
}

export function exportShapes(
  program: Program,
  rewritten: Rewritten,
  changes: ReadonlyMap<Shape, ShapeChange>,
  fingerprint: string,
  prefixes: Graph['prefixes'],
): Exported {
  const exporter = new Exporter(program, rewritten, changes, fingerprint);
  exporter.write();
  const graph = exporter.edits.result(mergePrefixes(prefixes, { gen: exporter.generated.namespace }));
  return { graph, fixedPoints: [...exporter.fixedPoints].sort() };
}
