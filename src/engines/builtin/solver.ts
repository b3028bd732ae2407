/**
 * The fixed point of one recursive stratum (Def. 5.5), by worklist.
 *
 * Each formula at each place is a gate that fires once enough of its inputs have. Firing means "holds" under the least
 * fixed point and "fails" under the greatest. Each edge is crossed once, so the time is linear in the data.
 * A place is a data node or a quadruple, which stands for all implied nodes with its 2-type and assumptions.
 */
import { isImplied, type ImpliedNode, type ModelNode } from '../../reasoner/nodes.js';
import type { TwoType } from '../../reasoner/successors.js';
import type { Formula, Quantified } from '../../shapes/formulas.js';
import { crosses, isShort } from '../../shapes/paths.js';
import type { Stratum } from '../../shapes/strata.js';
import { drain, memo, unique } from '../../support/collections.js';
import { PagedArray } from '../../support/paged-array.js';
import { Gates, type Gate } from './gates.js';
import type { Evaluation, Lookouts } from './evaluation.js';
import { leadsUp } from './outlooks.js';
import type { Samples } from './samples.js';
import type { Values } from './values.js';

interface Quadruple {
  /** One of the implied nodes that it stands for, which answers for the lower strata. */
  sample: ImpliedNode;
  /** The formulas of this stratum that have fired at the parent. Undefined for a place that `Samples` gave. */
  assumed: ReadonlySet<Formula> | undefined;
  gates: Map<Formula, Gate>;
}

type Place = number | Quadruple;

/** An implied child of a place. It moves to another quadruple whenever one more of its assumptions fires. */
interface Slot {
  place: Place;
  twoType: TwoType;
  assumptions: Map<Formula, Gate>;
  quadruple: Quadruple | undefined;
  links: Map<Formula, Gate>;
}

const nodeOf = (place: Place): ModelNode => (typeof place === 'number' ? place : place.sample);

export class Solver {
  private readonly gates = new Gates();
  private readonly dataGates = new Map<Formula, PagedArray>();
  private readonly unwired: { place: Place; formula: Formula; gate: Gate }[] = [];
  private readonly slots = new Map<Place, Map<TwoType, Slot>>();
  private readonly movedSlots = new Set<Slot>();
  private readonly quadruples = new Map<string | ImpliedNode, Quadruple>();
  private readonly placeOfNode = new Map<ImpliedNode, Quadruple>();
  private readonly steps: Quantified[];
  private readonly lookouts: Lookouts;
  private readonly greatest: boolean;
  /** Quadruples can carry the verdicts of the parent, but not a set of values: a walk needs the nodes themselves. */
  private readonly samples: Samples | undefined;

  constructor(
    private readonly stratum: Stratum,
    private readonly evaluation: Evaluation,
    private readonly values: Values,
  ) {
    const { strata } = evaluation;
    this.greatest = stratum.fixedPoint === 'greatest';
    this.steps = stratum.members.flatMap((one) => ('body' in one && isShort(one.path) ? [one] : []));
    this.lookouts = values.outlooks.lookoutsBelow(stratum);
    const walks = stratum.members.some((one) => strata.needsWalk(one));
    this.samples = walks ? values.samplesOf(stratum) : undefined;
  }

  holds(node: ModelNode, formula: Formula): boolean {
    const gate = this.gateOf(this.placeOf(node), formula);
    this.solve();
    return this.gates.hasFired(gate) !== this.greatest;
  }

  private placeOf(node: ModelNode): Place {
    if (!isImplied(node)) return node;
    if (this.samples) return this.single(this.samples.of(node));
    const line: ImpliedNode[] = [];
    let above: ModelNode = node;
    for (; isImplied(above) && !this.placeOfNode.has(above); above = above.parent) line.push(above);
    let place = isImplied(above) ? (this.placeOfNode.get(above) as Quadruple) : above;
    for (const below of line.reverse()) {
      const slot = this.slotOf(place, below.twoType);
      this.solve();
      this.placeOfNode.set(below, (place = slot.quadruple as Quadruple));
    }
    return place;
  }

  /** Slots move only when all else is quiet, so that few quadruples are made for assumptions that are still growing. */
  private solve(): void {
    while (this.unwired.length > 0 || this.movedSlots.size > 0) {
      drain(this.unwired, ({ place, formula, gate }) => this.wire(place, formula, gate));
      const moved = [...this.movedSlots];
      this.movedSlots.clear();
      for (const slot of moved) this.move(slot);
    }
  }

  private gateOf(place: Place, formula: Formula): Gate {
    const create = (): Gate => {
      const gate = this.gates.create();
      this.unwired.push({ place, formula, gate });
      return gate;
    };
    if (typeof place !== 'number') return memo(place.gates, formula, create);
    const byNode = memo(
      this.dataGates,
      formula,
      () => new PagedArray(this.evaluation.nodes.model.terms.size, Int32Array),
    );
    if (byNode.get(place) === 0) byNode.set(place, create());
    return byNode.get(place);
  }

  private wire(place: Place, formula: Formula, gate: Gate): void {
    const { strata } = this.evaluation;
    const stepping = 'body' in formula && !strata.unfolding(formula);
    const parts = stepping ? [] : strata.dependencies(formula);
    const lower = parts.filter((part) => strata.of(part) !== this.stratum);
    const inputs = stepping ? this.valueInputs(place, formula) : [];
    const size = stepping ? inputs.length : parts.length;
    const toHold =
      formula.op === 'and' || (stepping && formula.op === 'every') ? size : 'min' in formula ? formula.min : 1;
    let missing = this.greatest ? size - toHold + 1 : toHold;
    for (const part of lower)
      if (missing > 0 && this.evaluation.holds(nodeOf(place), part) !== this.greatest) missing--;
    // Where the lower strata decide, the recursion need not be followed.
    if (missing > 0 && missing <= size - lower.length) {
      for (const part of parts) if (!lower.includes(part)) inputs.push(this.gateOf(place, part));
    }
    this.gates.wire(gate, missing, inputs);
  }

  private valueInputs(place: Place, formula: Quantified): Gate[] {
    const { path, body } = formula;
    const node = nodeOf(place);
    if (this.samples)
      return this.samples.valuesOf(node, formula).map((value) => this.gateOf(this.placeOf(value), body));
    const outer = this.values.outer(node, path).map((value) => {
      if (value === node) return this.gateOf(place, body);
      if (typeof place !== 'number' && value === place.sample.parent && crosses(path, leadsUp(place.sample.twoType)))
        return place.assumed?.has(body) ? Gates.FIRED : Gates.NEVER;
      return this.gateOf(value as number, body);
    });
    return [...outer, ...this.values.children(node, path).map((child) => this.link(this.slotOf(place, child), body))];
  }

  private slotOf(place: Place, twoType: TwoType): Slot {
    return memo(
      memo(this.slots, place, () => new Map<TwoType, Slot>()),
      twoType,
      () => {
        const slot: Slot = { place, twoType, assumptions: new Map(), quadruple: undefined, links: new Map() };
        const readable = this.steps.filter(({ path }) => crosses(path, leadsUp(twoType)));
        for (const formula of unique(readable.map(({ body }) => body))) {
          slot.assumptions.set(formula, this.gateOf(place, formula));
          this.gates.watch(this.gateOf(place, formula), () => this.movedSlots.add(slot));
        }
        this.movedSlots.add(slot);
        return slot;
      },
    );
  }

  /** Fires when the formula does at any quadruple that the slot has been at: assumptions only grow. */
  private link(slot: Slot, formula: Formula): Gate {
    return memo(slot.links, formula, () => {
      const link = this.gates.create();
      this.gates.wire(link, 1, slot.quadruple ? [this.gateOf(slot.quadruple, formula)] : []);
      return link;
    });
  }

  private move(slot: Slot): void {
    const parent = nodeOf(slot.place);
    const assumed = [...slot.assumptions].filter(([, gate]) => this.gates.hasFired(gate)).map(([formula]) => formula);
    const key = `${assumed.map(({ id }) => id).join()} ${this.values.outlooks.signature(parent, slot.twoType, this.lookouts)}`;
    const quadruple = memo(this.quadruples, key, () => {
      this.evaluation.entries.spend();
      return { sample: this.evaluation.nodes.child(parent, slot.twoType), assumed: new Set(assumed), gates: new Map() };
    });
    if (quadruple === slot.quadruple) return;
    slot.quadruple = quadruple;
    for (const [formula, link] of slot.links) this.gates.connect(this.gateOf(quadruple, formula), link);
  }

  private single(sample: ImpliedNode): Quadruple {
    return memo(this.quadruples, sample, () => {
      this.evaluation.entries.spend();
      return { sample, assumed: undefined, gates: new Map() };
    });
  }
}
