/** The edges of each node in one direction, sorted by predicate and target, in three typed arrays. */
import type { TripleSource } from './triple-list.js';
import type { TermId } from './vocabulary.js';

const SHORT_ROW = 32;
// A predicate and a target fit into one double, since no table reaches 2^26 terms.
const TARGET_RANGE = 2 ** 26;

export class Adjacency {
  readonly predicates: Int32Array;
  readonly targets: Int32Array;
  private readonly offsets: Int32Array;

  /** Lists the source twice: once to count and once to place. Duplicates are dropped. */
  constructor(nodeCount: number, source: TripleSource) {
    const offsets = new Int32Array(nodeCount + 2);
    source.forEach((node) => {
      offsets[node + 2]++;
    });
    for (let node = 2; node < offsets.length; node++) offsets[node] += offsets[node - 1];
    const predicates = new Int32Array(offsets[nodeCount + 1]);
    const targets = new Int32Array(predicates.length);
    source.forEach((node, predicate, target) => {
      const at = offsets[node + 1]++;
      predicates[at] = predicate;
      targets[at] = target;
    });

    let kept = 0;
    for (let node = 0, start = 0; node < nodeCount; node++) {
      const end = offsets[node + 1];
      sortRow(predicates, targets, start, end);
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

  forEachEdge(node: TermId, visit: (predicate: TermId, target: TermId) => void): void {
    for (let at = this.start(node), end = this.end(node); at < end; at++) visit(this.predicates[at], this.targets[at]);
  }
}

function sortRow(predicates: Int32Array, targets: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_ROW) {
    const packed = new Float64Array(end - start);
    for (let at = start; at < end; at++) packed[at - start] = predicates[at] * TARGET_RANGE + targets[at];
    packed.sort();
    for (let at = start; at < end; at++) {
      predicates[at] = Math.floor(packed[at - start] / TARGET_RANGE);
      targets[at] = packed[at - start] - predicates[at] * TARGET_RANGE;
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
