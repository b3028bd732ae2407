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
  queued: boolean;
}

export class Fixpoint<Unknown, Value> {
  private readonly cells = new Map<string | number, Cell<Unknown, Value>>();
  private readonly agenda: Cell<Unknown, Value>[] = [];
  private active: Cell<Unknown, Value> | undefined;

  constructor(private readonly equations: Equations<Unknown, Value>) {}

  /** The final value; or, when called from a step, the value so far. */
  valueOf(unknown: Unknown): Value {
    const key = this.equations.keyOf(unknown);
    let cell = this.cells.get(key);
    if (!cell) {
      this.cells.set(key, (cell = { unknown, value: this.equations.start(unknown), readers: new Set(), queued: true }));
      this.agenda.push(cell);
    }
    if (this.active) cell.readers.add(this.active);
    else drain(this.agenda, (next) => this.update(next));
    return cell.value;
  }

  private update(cell: Cell<Unknown, Value>): void {
    cell.queued = false;
    this.active = cell;
    const position = this.agenda.length;
    const value = this.equations.step(cell.unknown, cell.value);
    this.active = undefined;
    if (value === cell.value) return;
    cell.value = value;
    // Readers wait for the unknowns that this step discovered.
    const discovered = this.agenda.splice(position);
    for (const reader of cell.readers) {
      if (!reader.queued) this.agenda.push(reader);
      reader.queued = true;
    }
    for (const one of discovered) this.agenda.push(one);
  }
}
