/** Removes recursion from generated names wherever a path can say it, by elimination and Arden's rule. */
import { partsOf, type Formula, type Formulas, type Having } from '../shapes/formulas.js';
import { alternative, isSelf, SELF, sequence, type Path } from '../shapes/paths.js';
import { memo, reachable, required } from '../support/collections.js';
import { stronglyConnected } from '../support/components.js';
import { isNode } from './derivations.js';

export type Name = Having<'name'>;

/** The names that occur in a formula. */
export function namesIn(formula: Formula): Name[] {
  return [...reachable([formula], partsOf)].filter((part): part is Name => part.op === 'name');
}

/** A formula as: `rest`, or the unknown at the end of one of the `loops`. Under a greatest fixed point, the dual. */
interface Linear {
  rest: Formula;
  loops: Path[];
  /** Whether the loops may only start at a node that is no literal. */
  guarded: boolean;
}

/** A property that has an inverse is taken to have no literal values, so one backward alternative is enough. */
function endsAtSubject(path: Path): boolean {
  if (path.kind === 'step') return path.inverse;
  if ('part' in path) return endsAtSubject(path.part);
  return path.kind === 'alternative' ? path.parts.some(endsAtSubject) : path.parts.every(endsAtSubject);
}

class Unknown {
  private readonly occurs = new Map<Formula, boolean>();
  private readonly forms = new Map<Formula, Linear | null>();
  private readonly junction: 'or' | 'and';
  private readonly quantifier: 'some' | 'every';

  constructor(
    private readonly name: Name,
    private readonly formulas: Formulas,
  ) {
    [this.junction, this.quantifier] = name.definition.fixedPoint === 'least' ? ['or', 'some'] : ['and', 'every'];
  }

  occursIn(formula: Formula): boolean {
    return memo(
      this.occurs,
      formula,
      () => formula === this.name || partsOf(formula).some((part) => this.occursIn(part)),
    );
  }

  /** A body with the same fixed point, in which the name no longer occurs if that can be had. */
  solve(given: Formula): Formula {
    const { formulas, junction, quantifier } = this;
    // At one node, a name can neither support nor refute itself.
    const start = formulas.constant(junction === 'and');
    const body = formulas.substitution((one) => (one === this.name ? start : 'path' in one ? one : undefined))(given);
    const form = this.occursIn(body) ? this.linear(body) : null;
    if (!form) return body;
    const loop = alternative(form.loops);
    if (!form.guarded) return formulas[quantifier]({ kind: 'zeroOrMore', part: loop }, form.rest);
    // Where a loop reaches no literal, the guard matters at the start alone.
    if (!form.loops.every(endsAtSubject)) return body;
    return formulas.or([
      form.rest,
      formulas.and([isNode(formulas), formulas.some({ kind: 'oneOrMore', part: loop }, form.rest)]),
    ]);
  }

  private linear(formula: Formula): Linear | null {
    return memo(this.forms, formula, () => {
      const { formulas } = this;
      if (!this.occursIn(formula)) return { rest: formula, loops: [], guarded: false };
      if (formula === this.name)
        return { rest: formulas.constant(this.junction === 'and'), loops: [SELF], guarded: false };
      if (formula.op === this.junction) return this.combine(formula.operands.map((one) => this.linear(one)));
      if (formula.op === 'and' && formula.operands.length === 2 && formula.operands.includes(isNode(formulas))) {
        const inner = this.linear(required(formula.operands.find((one) => this.occursIn(one))));
        return inner && { ...inner, rest: formulas.and([isNode(formulas), inner.rest]), guarded: true };
      }
      if (formula.op !== this.quantifier || (formula.op === 'some' && formula.min > 1)) return null;
      const inner = this.linear(formula.body);
      if (!inner || (inner.guarded && !endsAtSubject(formula.path))) return null;
      return {
        rest: formulas[this.quantifier](formula.path, inner.rest),
        loops: [sequence([formula.path, union(inner.loops)])],
        guarded: false,
      };
    });
  }

  private combine(forms: readonly (Linear | null)[]): Linear | null {
    if (!forms.every((form) => form !== null)) return null;
    const looping = forms.filter(({ loops }) => loops.length > 0);
    // An unguarded loop that goes backwards could start at a literal, and a guarded one could not.
    if (looping.some(({ guarded }) => guarded !== looping[0].guarded)) return null;
    return {
      rest: this.formulas.junction(
        this.junction,
        forms.map(({ rest }) => rest),
      ),
      loops: looping.flatMap(({ loops }) => loops),
      guarded: looping[0].guarded,
    };
  }
}

function union(paths: readonly Path[]): Path {
  const moving = paths.filter((path) => !isSelf(path));
  if (moving.length === 0) return SELF;
  return moving.length < paths.length ? { kind: 'zeroOrOne', part: alternative(moving) } : alternative(moving);
}

/** Rewrites the bodies in place. A name without one, such as a shape of the user's, counts as a constant. */
export function eliminateRecursion(bodies: Map<Name, Formula>, formulas: Formulas): void {
  const bodyOf = (name: Name): Formula => required(bodies.get(name));
  for (const { members, cyclic } of stronglyConnected(bodies.keys(), (name) =>
    namesIn(bodyOf(name)).filter((one) => bodies.has(one)),
  )) {
    if (!cyclic) continue;
    const open = new Set(members);
    for (const name of members.toReversed()) {
      const body = new Unknown(name, formulas).solve(bodyOf(name));
      bodies.set(name, body);
      if (namesIn(body).includes(name)) continue;
      open.delete(name);
      const inline = formulas.substitution((one) => (one === name ? body : undefined));
      for (const other of open) bodies.set(other, inline(bodyOf(other)));
    }
  }
}
