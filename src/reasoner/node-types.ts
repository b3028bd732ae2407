/** The types of the data nodes while they grow. Each distinct type is worked out once. */
import type { Concept } from '../ontology/tbox.js';
import type { TermId } from '../rdf/vocabulary.js';
import { memo, NONE } from '../support/collections.js';
import type { Context, Contexts } from './contexts.js';

/** A closed type and concepts still to be added. Putting off the closure spares the types in between. */
interface State {
  base: Context;
  pending: readonly Concept[];
  /** By the identity of the array of concepts that is added. */
  transitions: Map<readonly Concept[], number>;
  closed?: number;
}

const UNTYPED = 0;

export class NodeTypes {
  private readonly stateOf: Int32Array;
  private readonly states: State[] = [];
  private readonly closedStates = new Map<Context, number>();
  private readonly top: number;

  constructor(
    nodeCount: number,
    private readonly contexts: Contexts,
  ) {
    this.stateOf = new Int32Array(nodeCount);
    const base = contexts.of(NONE);
    this.create(base, NONE);
    this.top = this.closedState(base);
  }

  private create(base: Context, pending: readonly Concept[]): number {
    return this.states.push({ base, pending, transitions: new Map() }) - 1;
  }

  private closedState(type: Context): number {
    return memo(this.closedStates, type, () => this.create(type, NONE));
  }

  /** Makes the node a data node, and adds the concepts. Returns whether anything may have changed. */
  add(node: TermId, concepts: readonly Concept[]): boolean {
    const before = this.stateOf[node];
    const current = before === UNTYPED ? this.top : before;
    const { base, pending, transitions } = this.states[current];
    let next = concepts.length === 0 ? current : transitions.get(concepts);
    if (next === undefined) {
      const missing = concepts.filter((concept) => !base.concepts.has(concept) && !pending.includes(concept));
      transitions.set(concepts, (next = missing.length > 0 ? this.create(base, [...pending, ...missing]) : current));
    }
    this.stateOf[node] = next;
    return next !== before;
  }

  /** The closed type, or undefined for a term that is no data node. */
  of(node: TermId): Context | undefined {
    if (node >= this.stateOf.length || this.stateOf[node] === UNTYPED) return undefined;
    const state = this.states[this.stateOf[node]];
    if (state.pending.length === 0) return state.base;
    state.closed ??= this.closedState(this.contexts.of([...state.base.seed, ...state.pending]));
    this.stateOf[node] = state.closed;
    return this.states[state.closed].base;
  }
}
