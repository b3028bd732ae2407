/** Solves a system of monotone equations on demand, by worklist. */
import { drain } from './collections.js';

export interface Equations<Unknown, Value> {
  keyOf(unknown: Unknown): string | number;
  start(unknown: Unknown): Value;
  /** Reads other unknowns through `valueOf`. Returns `current` itself when nothing changes. */
  step(unknown: Unknown, current: Value): Value;
}

interface Cell<Unknown, Value> {
  unknown: Unknown;
  value: Value;
  readers: Set<Cell<Unknown, Value>>;
}

export class Fixpoint<Unknown, Value> {
  private readonly cells = new Map<string | number, Cell<Unknown, Value>>();
  private readonly discovered: Cell<Unknown, Value>[] = [];
  private readonly stale = new Set<Cell<Unknown, Value>>();
  private active: Cell<Unknown, Value> | undefined;

  constructor(private readonly equations: Equations<Unknown, Value>) {}

  /** The final value; or, when called from a step, the value so far. */
  valueOf(unknown: Unknown): Value {
    const key = this.equations.keyOf(unknown);
    let cell = this.cells.get(key);
    if (!cell) {
      this.cells.set(key, (cell = { unknown, value: this.equations.start(unknown), readers: new Set() }));
      this.discovered.push(cell);
    }
    if (this.active) cell.readers.add(this.active);
    else this.solve();
    return cell.value;
  }

  /** New unknowns come first, and the others take turns, so that one with many inputs is not redone for each. */
  private solve(): void {
    drain(this.discovered, (cell) => this.update(cell));
    for (const cell of this.stale) {
      this.stale.delete(cell);
      this.update(cell);
      drain(this.discovered, (next) => this.update(next));
    }
  }

  private update(cell: Cell<Unknown, Value>): void {
    this.active = cell;
    const value = this.equations.step(cell.unknown, cell.value);
    this.active = undefined;
    if (value === cell.value) return;
    cell.value = value;
    for (const reader of cell.readers) this.stale.add(reader);
  }
}
