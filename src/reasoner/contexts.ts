/**
 * Entailed inclusions, on demand: the calculus of Eiter et al. (2012), with one context for each set of concepts
 * that is asked for.
 */
import { inverseOf, TOP } from '../ontology/tbox.js';
import type { Concept, Existential, Restriction, Role } from '../ontology/tbox.js';
import { append, drain, NONE, required, sortedUnique } from '../support/collections.js';
import { Budget, type Limits } from '../support/limits.js';
import type { Rules } from './rules.js';

/** T ⊨ ⊓type ⊑ ∃(⊓roles).⊓target: all that is entailed of the value that one existential demands. */
export interface Successor {
  readonly existential: Existential;
  roles: ReadonlySet<Role>;
  target: Context;
}

/** A set of concepts closed under the TBox, with its successors. It never changes once it is handed out. */
export class Context {
  readonly concepts = new Set<Concept>();
  readonly successors: Successor[] = [];
  /** Restrictions on its concepts other than ⊤. */
  readonly universals: Restriction[] = [];
  readonly atMostOnes: Restriction[] = [];
  /** The ⊥ concepts that it or an implied node below it has. */
  clashes: readonly Concept[] = NONE;
  canonical: Context | undefined;

  constructor(
    readonly id: number,
    readonly seed: readonly Concept[],
  ) {}
}

export function inverses(roles: ReadonlySet<Role>): Set<Role> {
  return new Set([...roles].map(inverseOf));
}

/** Whether the successor would do as a value for the restriction's role and filler. */
export function meets({ roles, target }: Successor, { role, filler }: Restriction): boolean {
  return roles.has(role) && target.concepts.has(filler);
}

const NO_ROLES: ReadonlySet<Role> = new Set();

/** Changes whenever the context does: the first sum only grows, and so does the second while the first stands. */
function extentOf({ concepts, clashes, successors }: Context): string {
  let own = concepts.size + clashes.length;
  let below = 0;
  for (const { roles, target } of successors) {
    own += roles.size + target.seed.length;
    below += target.concepts.size;
  }
  return `${own} ${below}`;
}

export class Contexts {
  private readonly bySeed = new Map<string, Context>();
  private readonly byHash = new Map<number, Context[]>();
  private readonly inverted = new WeakMap<ReadonlySet<Role>, ReadonlySet<Role>>();
  /** For each context that may still grow: those that read it, and how far they have seen it. */
  private readonly growing = new Map<Context, { readers: Set<Context>; extent: string }>();
  private readonly agenda: Context[] = [];
  private readonly scheduled = new Set<Context>();
  private readonly budget: Budget;

  constructor(
    readonly rules: Rules,
    limits: Limits,
  ) {
    this.budget = new Budget(limits, 'contexts', () => 'the ontology combines its classes in too many ways');
  }

  get size(): number {
    return this.bySeed.size;
  }

  /** The closure of the concepts. Equal closures are one object. */
  of(concepts: Iterable<Concept>): Context {
    const context = this.open(sortedUnique(concepts));
    drain(this.agenda, (next) => this.saturate(next));
    this.growing.clear();
    return this.canonical(context);
  }

  canonical(context: Context): Context {
    if (context.canonical) return context.canonical;
    const concepts = [...context.concepts];
    const hash = concepts.reduce((sum, one) => (sum + (Math.imul(one, 0x9e3779b1) ^ Math.imul(one, one + 7))) | 0, 0);
    const equal = this.byHash
      .get(hash)
      ?.find((other) => other.concepts.size === concepts.length && concepts.every((one) => other.concepts.has(one)));
    if (!equal) append(this.byHash, hash, context);
    return (context.canonical = equal ?? context);
  }

  private open(seed: readonly Concept[]): Context {
    const key = seed.join();
    let context = this.bySeed.get(key);
    if (context) return context;
    this.budget.spend();
    this.bySeed.set(key, (context = new Context(this.bySeed.size, seed)));
    this.growing.set(context, { readers: new Set(), extent: '' });
    this.add(context, [TOP, ...seed]);
    this.schedule(context);
    return context;
  }

  private schedule(context: Context): void {
    if (this.scheduled.size < this.scheduled.add(context).size) this.agenda.push(context);
  }

  /** Closes the type under F1. Successors start in `saturate`, which keeps this free of recursion. */
  private add(context: Context, concepts: readonly Concept[]): void {
    for (const concept of this.rules.close(context.concepts, concepts)) {
      for (const universal of this.rules.universals.on(concept)) context.universals.push(universal);
      for (const atMostOne of this.rules.atMostOnes.on(concept)) context.atMostOnes.push(atMostOne);
      if (this.rules.tbox.clashes.has(concept)) context.clashes = sortedUnique([...context.clashes, concept]);
      for (const existential of this.rules.existentialsOn(concept)) {
        // The target is a placeholder that `passDown` replaces.
        context.successors.push({ existential, roles: NO_ROLES, target: context });
      }
    }
  }

  /** One round of all rules. */
  private saturate(context: Context): void {
    const position = this.agenda.length;
    for (const successor of context.successors) {
      this.passDown(context, successor);
      this.passUp(context, successor);
      this.foldIntoParent(context, successor);
    }
    this.mergeSuccessors(context);
    const growth = required(this.growing.get(context));
    const extent = extentOf(context);
    if (extent === growth.extent) {
      this.scheduled.delete(context);
      return;
    }
    growth.extent = extent;
    // Its next round comes after those of the contexts that this one opened.
    this.agenda.splice(position, 0, context);
    for (const reader of growth.readers) this.schedule(reader);
  }

  private retarget(context: Context, successor: Successor, seed: readonly Concept[]): void {
    successor.target = this.open(seed);
    this.growing.get(successor.target)?.readers.add(context);
  }

  private strengthen(
    context: Context,
    successor: Successor,
    concepts: readonly Concept[],
    roles: Iterable<Role>,
  ): void {
    const missing = concepts.filter((concept) => !successor.target.concepts.has(concept));
    if (missing.length > 0) this.retarget(context, successor, sortedUnique([...successor.target.seed, ...missing]));
    const more = [...roles].filter((role) => !successor.roles.has(role));
    if (more.length > 0) successor.roles = new Set([...successor.roles, ...more]);
  }

  private rolesUp({ roles }: Successor): ReadonlySet<Role> {
    const known = this.inverted.get(roles) ?? inverses(roles);
    this.inverted.set(roles, known);
    return known;
  }

  /** A ⊑ ∀r.B at the node gives B to a successor along r. */
  private passDown(context: Context, successor: Successor): void {
    if (successor.roles === NO_ROLES) {
      successor.roles = this.rules.roles.above(successor.existential.role);
      this.retarget(context, successor, [successor.existential.filler]);
    }
    const universals = this.rules.universals.covering(context.universals, successor.roles);
    this.strengthen(
      context,
      successor,
      universals.map(({ filler }) => filler),
      NONE,
    );
  }

  /** A ⊑ ∀r.B at a successor along r⁻ gives B to the node. */
  private passUp(context: Context, successor: Successor): void {
    const { universals, clashes } = successor.target;
    this.add(
      context,
      this.rules.universals.covering(universals, this.rolesUp(successor)).map(({ filler }) => filler),
    );
    if (clashes.length > 0) context.clashes = sortedUnique([...context.clashes, ...clashes]);
  }

  /** A ⊑ ≤1 r.B at a successor: if the node is such a value of it, then so is no other, and they are one. */
  private foldIntoParent(context: Context, successor: Successor): void {
    const { atMostOnes, successors } = successor.target;
    for (const atMostOne of this.rules.atMostOnes.covering(atMostOnes, this.rolesUp(successor))) {
      if (!context.concepts.has(atMostOne.filler)) continue;
      for (const returning of successors.filter((one) => meets(one, atMostOne))) {
        this.add(context, returning.target.seed);
        this.strengthen(context, successor, NONE, this.rolesUp(returning));
      }
    }
  }

  /** A ⊑ ≤1 r.B at the node makes its successors with r and B equal. */
  private mergeSuccessors(context: Context): void {
    if (context.successors.length < 2 || this.rules.tbox.atMostOnes.length === 0) return;
    const roles = new Set(context.successors.flatMap((successor) => [...successor.roles]));
    for (const atMostOne of this.rules.atMostOnes.covering(context.atMostOnes, roles)) {
      const group = context.successors.filter((successor) => meets(successor, atMostOne));
      if (group.length < 2) continue;
      const seed = sortedUnique(group.flatMap(({ target }) => target.seed));
      const shared = new Set(group.flatMap((successor) => [...successor.roles]));
      for (const successor of group) {
        if (successor.target.seed.length < seed.length) this.retarget(context, successor, seed);
        if (successor.roles.size < shared.size) successor.roles = shared;
      }
    }
  }
}
