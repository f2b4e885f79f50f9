/** Seeded choices (mulberry32), so that a failing run can be repeated. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  below = (limit: number): number => Math.floor(this.fraction() * limit);

  chance = (odds = 0.5): boolean => this.fraction() < odds;

  /** `undefined` from an empty list. */
  pick = <T>(items: readonly T[]): T => items[this.below(items.length)]!;

  /** Up to `most` results of `make`. */
  several = <T>(most: number, make: () => T): T[] => Array.from({ length: this.below(most + 1) }, make);
}

/** A whole number from the environment, for runs that are longer than CI's. */
export const setting = (name: string, usual: number): number => Number(process.env[name] ?? usual);
