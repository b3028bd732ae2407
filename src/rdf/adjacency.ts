/** The edges of each node in one direction, sorted by predicate and target, in three typed arrays. */
import { MOST_TERMS } from './terms.js';
import type { TripleSource } from './triple-list.js';
import type { TermId } from './vocabulary.js';

const SHORT_ROW = 32;

export class Adjacency {
  readonly predicates: Int32Array;
  readonly targets: Int32Array;
  private readonly offsets: Int32Array;

  /** Lists the source twice: once to count and once to place. Duplicates are dropped. */
  constructor(nodeCount: number, source: TripleSource | { reverse: Adjacency }) {
    const { offsets, predicates, targets } =
      'reverse' in source ? reversedRows(source.reverse) : rowsOf(nodeCount, source);
    let kept = 0;
    for (let node = 0, start = 0; node < nodeCount; node++) {
      const end = offsets[node + 1];
      if (end - start > 1) sortRow(predicates, targets, start, end);
      for (let at = start; at < end; at++) {
        if (at > start && predicates[at] === predicates[kept - 1] && targets[at] === targets[kept - 1]) continue;
        predicates[kept] = predicates[at];
        targets[kept++] = targets[at];
      }
      offsets[node + 1] = kept;
      start = end;
    }
    this.offsets = offsets.subarray(0, nodeCount + 1);
    this.predicates = predicates.subarray(0, kept);
    this.targets = targets.subarray(0, kept);
  }

  get nodeCount(): number {
    return this.offsets.length - 1;
  }

  /** Where a node's edges start. Terms interned after the graph was built have none. */
  start(node: TermId): number {
    return node < this.offsets.length ? this.offsets[node] : this.targets.length;
  }

  end(node: TermId): number {
    return this.start(node + 1);
  }

  /** The position of the node's first edge that is not before (predicate, target). */
  seek(node: TermId, predicate: TermId, target: TermId = 0): number {
    let low = this.start(node);
    let high = this.end(node);
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.predicates[middle];
      if (found < predicate || (found === predicate && this.targets[middle] < target)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  has(node: TermId, predicate: TermId, target: TermId): boolean {
    const at = this.seek(node, predicate, target);
    return at < this.end(node) && this.predicates[at] === predicate && this.targets[at] === target;
  }

  neighbours(node: TermId, predicate: TermId): TermId[] {
    const found: TermId[] = [];
    const end = this.end(node);
    for (let at = this.seek(node, predicate); at < end && this.predicates[at] === predicate; at++) {
      found.push(this.targets[at]);
    }
    return found;
  }

  /** The far ends of all the node's edges. */
  targetsOf(node: TermId): TermId[] {
    return [...this.targets.subarray(this.start(node), this.end(node))];
  }

  hasEdges(node: TermId): boolean {
    return this.end(node) > this.start(node);
  }

  forEachEdge(node: TermId, visit: (predicate: TermId, target: TermId) => void): void {
    for (let at = this.start(node), end = this.end(node); at < end; at++) visit(this.predicates[at], this.targets[at]);
  }
}

/** Unsorted. Once filled, the row of a node ends at `offsets[node + 1]`. */
interface Rows {
  offsets: Int32Array;
  predicates: Int32Array;
  targets: Int32Array;
}

/** Takes the length of each row at `node + 2`, and leaves its start at `node + 1`. */
function emptyRows(offsets: Int32Array): Rows {
  for (let node = 2; node < offsets.length; node++) offsets[node] += offsets[node - 1];
  const size = offsets[offsets.length - 1];
  return { offsets, predicates: new Int32Array(size), targets: new Int32Array(size) };
}

function rowsOf(nodeCount: number, source: TripleSource): Rows {
  const lengths = new Int32Array(nodeCount + 2);
  source.forEach((node) => {
    lengths[node + 2]++;
  });
  const { offsets, predicates, targets } = emptyRows(lengths);
  source.forEach((node, predicate, target) => {
    const at = offsets[node + 1]++;
    predicates[at] = predicate;
    targets[at] = target;
  });
  return { offsets, predicates, targets };
}

/** From array to array, which is several times faster than a call for each edge. */
function reversedRows(forward: Adjacency): Rows {
  const { nodeCount, predicates: labels, targets: ends } = forward;
  const lengths = new Int32Array(nodeCount + 2);
  for (let edge = 0; edge < ends.length; edge++) lengths[ends[edge] + 2]++;
  const { offsets, predicates, targets } = emptyRows(lengths);
  for (let node = 0, edge = 0; node < nodeCount; node++) {
    for (const end = forward.end(node); edge < end; edge++) {
      const at = offsets[ends[edge] + 1]++;
      predicates[at] = labels[edge];
      targets[at] = node;
    }
  }
  return { offsets, predicates, targets };
}

function isSorted(predicates: Int32Array, targets: Int32Array, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) {
    if ((predicates[at] - predicates[at - 1] || targets[at] - targets[at - 1]) < 0) return false;
  }
  return true;
}

function sortRow(predicates: Int32Array, targets: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_ROW) {
    // The longest rows, such as the instances of a class, mostly come in order.
    if (isSorted(predicates, targets, start, end)) return;
    const packed = new Float64Array(end - start);
    for (let at = start; at < end; at++) packed[at - start] = predicates[at] * MOST_TERMS + targets[at];
    packed.sort();
    for (let at = start; at < end; at++) {
      predicates[at] = Math.floor(packed[at - start] / MOST_TERMS);
      targets[at] = packed[at - start] - predicates[at] * MOST_TERMS;
    }
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const predicate = predicates[next];
    const target = targets[next];
    let at = next;
    for (; at > start; at--) {
      if (predicates[at - 1] < predicate || (predicates[at - 1] === predicate && targets[at - 1] <= target)) break;
      predicates[at] = predicates[at - 1];
      targets[at] = targets[at - 1];
    }
    predicates[at] = predicate;
    targets[at] = target;
  }
}
