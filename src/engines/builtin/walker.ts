/** The values of a path in the model, as a finite description of a set that may be infinite. */
import type { TwoType } from '../../reasoner/successors.js';
import { isImplied, type ImpliedNode, type ModelNode, type ModelNodes } from '../../reasoner/nodes.js';
import { automatonOf, INITIAL, type Automaton, type State } from '../../shapes/automaton.js';
import type { Path } from '../../shapes/paths.js';
import { memo, NONE } from '../../support/collections.js';
import { Excursions } from './excursions.js';

/** A tree of implied nodes that the path enters, with the states at its top. */
export interface Subtree {
  top: ImpliedNode;
  states: readonly State[];
}

export interface Walk {
  /** The states at the data nodes, and at the start and its ancestors. */
  statesAt(node: ModelNode): State[];
  /** The values among those nodes. */
  ends: ModelNode[];
  /** All other values lie in these trees, which do not overlap. */
  subtrees: Subtree[];
}

export class Walker {
  readonly automaton: Automaton;
  readonly excursions: Excursions;
  private readonly entersImplied: boolean;

  constructor(
    path: Path,
    private readonly nodes: ModelNodes,
  ) {
    const { successors, ontology } = nodes.model.reasoner;
    this.automaton = automatonOf(path);
    this.excursions = new Excursions(this.automaton, successors);
    this.entersImplied = nodes.model.implies && this.automaton.roles.some((role) => ontology.reach.roles.has(role));
  }

  /** `enough` sees each value outside the subtrees as it is found, and can end the walk there. */
  walk(start: ModelNode, states: readonly State[] = [INITIAL], enough?: (end: ModelNode) => boolean): Walk {
    const { next, roles, final } = this.automaton;
    const spine = new Map<ModelNode, ImpliedNode>();
    for (let node = start; isImplied(node); node = node.parent) spine.set(node.parent, node);

    const visited: (Set<ModelNode> | undefined)[] = [];
    const queue: ModelNode[] = [];
    const queueStates: State[] = [];
    const ends = new Set<ModelNode>();
    const entered = new Map<ImpliedNode, State[]>();
    let stopped = false;
    const reach = (node: ModelNode, state: State): void => {
      const seen = (visited[state] ??= new Set());
      if (stopped || seen.size === seen.add(node).size) return;
      queue.push(node);
      queueStates.push(state);
      if (final.has(state) && ends.size < ends.add(node).size) stopped = enough?.(node) ?? false;
    };
    const descend = (node: ModelNode, state: State, child: TwoType): void => {
      const onSpine = spine.get(node);
      if (onSpine?.twoType === child)
        return next[state].forEach((to) => child.roles.has(roles[to]) && reach(onSpine, to));
      if (!next[state].some((to) => child.roles.has(roles[to]))) return;
      memo(entered, this.nodes.child(node, child), () => []).push(state);
      for (const back of this.excursions.returning(child, [state])) reach(node, back);
      for (const exit of this.excursions.exits(child, [state])) reach(exit.type, exit.state);
    };

    for (const state of states) reach(start, state);
    for (let at = 0; at < queue.length && !stopped; at++) {
      const [node, state] = [queue[at], queueStates[at]];
      for (const to of next[state])
        for (const neighbour of this.nodes.outerNeighbours(node, roles[to])) reach(neighbour, to);
      for (const child of this.entersImplied ? this.nodes.configurationOf(node) : NONE) descend(node, state, child);
    }
    return {
      statesAt: (node) => roles.flatMap((_, state) => (visited[state]?.has(node) ? [state] : [])),
      ends: [...ends],
      subtrees: [...entered].map(([top, parentStates]) => ({
        top,
        states: this.excursions.statesAt(top.twoType, parentStates),
      })),
    };
  }

  /** A test for whether the start of the walk or one of its neighbours is a value. */
  membership({ ends, subtrees }: Walk): (node: ModelNode) => boolean {
    const values = new Set(ends);
    for (const { top, states } of subtrees)
      if (states.some((state) => this.automaton.final.has(state))) values.add(top);
    return (node) => values.has(node);
  }
}
