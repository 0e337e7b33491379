import { hash } from 'node:crypto';

/** A slot has the two halves of a digest, and then the value. */
const SLOT = 3;
const EMPTY = 0;
const MAX_LOAD = 0.8;
const GROWTH = 1.5;

/**
 * A map from texts to numbers that keeps 96 bits of each text's SHA-256 in its place: under 50 bytes
 * an entry, and off the heap. A `Map` of a million names takes twice that, and slows every collection.
 */
export class DigestMap {
  private slots = new Float64Array(64 * SLOT);
  private size = 0;

  get(text: string): number | undefined {
    const at = this.placeOf(...digestOf(text));
    return this.slots[at] === EMPTY ? undefined : this.slots[at + 2];
  }

  set(text: string, value: number): void {
    const digest = digestOf(text);
    const at = this.placeOf(...digest);
    if (this.slots[at] === EMPTY) this.size++;
    this.slots.set([...digest, value], at);
    if (this.size * SLOT > this.slots.length * MAX_LOAD) this.grow();
  }

  /** The slot that has this digest, or else the empty one where it belongs. */
  private placeOf(high: number, low: number): number {
    const { slots } = this;
    let at = (low * SLOT) % slots.length;
    while (slots[at] !== EMPTY && (slots[at] !== high || slots[at + 1] !== low)) {
      at = (at + SLOT) % slots.length;
    }
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Float64Array(Math.ceil((old.length / SLOT) * GROWTH) * SLOT);
    for (let at = 0; at < old.length; at += SLOT) {
      const slot = old.subarray(at, at + SLOT);
      const [high = EMPTY, low = 0] = slot;
      if (high !== EMPTY) this.slots.set(slot, this.placeOf(high, low));
    }
  }
}

/** The first half is never `EMPTY`. */
function digestOf(text: string): [high: number, low: number] {
  const hex = hash('sha256', text);
  return [parseInt(hex.slice(0, 12), 16) + 1, parseInt(hex.slice(12, 24), 16)];
}
