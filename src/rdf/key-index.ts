/** From keys to ids, by open addressing. A `Map` compares long IRIs at each collision, and ends at 2^24 keys. */
import { ABSENT, type TermId } from './vocabulary.js';

// Ids do not depend on the seed. It keeps a file from being written so that its keys collide.
const SEED = (Math.random() * 2 ** 32) | 0;

export function hashOf(key: string): number {
  let hash = SEED ^ key.length;
  for (let at = key.length - 1; at >= 0; at -= 2) {
    hash = Math.imul(hash ^ ((key.charCodeAt(at) << 16) | key.charCodeAt(at > 0 ? at - 1 : 0)), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export class KeyIndex {
  /** Pairs of a hash and an id plus one, so that an empty pair is zero. */
  private slots = new Int32Array(1024);
  private count = 0;

  constructor(private readonly keys: readonly string[]) {}

  get(key: string, hash: number): TermId {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let at = (hash << 1) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === hash && this.keys[slots[at + 1] - 1] === key) return slots[at + 1] - 1;
    }
    return ABSENT;
  }

  add(hash: number, id: TermId): void {
    if (++this.count * 4 > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(old.length * 2);
      for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.place(old[at], old[at + 1]);
    }
    this.place(hash, id + 1);
  }

  private place(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = entry;
  }
}
