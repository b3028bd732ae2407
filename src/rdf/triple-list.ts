/** A growable list of triples of term ids. */
import type { TermId } from './vocabulary.js';

export type Triple = readonly [subject: TermId, predicate: TermId, object: TermId];
export type TripleVisitor = (subject: TermId, predicate: TermId, object: TermId) => void;

/** Anything that can list its triples, as often as asked. */
export interface TripleSource {
  forEach(visit: TripleVisitor): void;
}

export class TripleList implements TripleSource {
  private cells = new Int32Array(48);
  private used = 0;

  get size(): number {
    return this.used / 3;
  }

  add(subject: TermId, predicate: TermId, object: TermId): void {
    if (this.used === this.cells.length) {
      const grown = new Int32Array(this.used * 2);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells[this.used++] = subject;
    this.cells[this.used++] = predicate;
    this.cells[this.used++] = object;
  }

  at(index: number): Triple {
    return [this.cells[3 * index], this.cells[3 * index + 1], this.cells[3 * index + 2]];
  }

  forEach(visit: TripleVisitor): void {
    for (let at = 0; at < this.used; at += 3) visit(this.cells[at], this.cells[at + 1], this.cells[at + 2]);
  }
}
