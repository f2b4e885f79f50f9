/** Keys with their values, or with `null` for a key that was deleted. */
export type Entries<T> = [keys: string[], values: (T | null)[]];

/** A map that knows which of its keys have changed since it was last saved. */
export class TrackedMap<T> {
  readonly #values = new Map<string, T>();
  readonly #changed = new Set<string>();

  get size(): number {
    return this.#values.size;
  }

  get changes(): number {
    return this.#changed.size;
  }

  get(key: string): T | undefined {
    return this.#values.get(key);
  }

  set(key: string, value: T): void {
    this.#values.set(key, value);
    this.#changed.add(key);
  }

  keys(): IterableIterator<string> {
    return this.#values.keys();
  }

  values(): IterableIterator<T> {
    return this.#values.values();
  }

  keepOnly(isKept: (key: string) => boolean): void {
    for (const key of this.#values.keys()) {
      if (isKept(key)) continue;
      this.#values.delete(key);
      this.#changed.add(key);
    }
  }

  *changedValues(): Iterable<T> {
    for (const key of this.#changed) if (this.#values.has(key)) yield this.#values.get(key)!;
  }

  entries(which: 'all' | 'changed'): Entries<T> {
    if (which === 'all') return [[...this.keys()], [...this.values()]];
    return [[...this.#changed], Array.from(this.#changed, (key) => this.get(key) ?? null)];
  }

  /** The changed entries that are ready, which then count as saved. */
  takeChanged(isReady: (value: T) => boolean): Entries<T> {
    const keys = [...this.#changed].filter((key) => this.#values.has(key) && isReady(this.get(key)!));
    for (const key of keys) this.#changed.delete(key);
    return [keys, keys.map((key) => this.get(key)!)];
  }

  markSaved(): void {
    this.#changed.clear();
  }

  load([keys, values]: Entries<T>): void {
    for (let index = 0; index < keys.length; index++) {
      const value = values[index];
      if (value) this.#values.set(keys[index]!, value);
      else this.#values.delete(keys[index]!);
    }
  }
}
