import { Drop } from 'liquidjs';

/** An object whose every key is looked up when a template reads it. */
export class View extends Drop {
  /** Liquid takes an object with no key of its own for empty. */
  readonly '' = undefined;
  readonly #get: (key: string) => unknown;
  readonly #summary: readonly string[];

  /** `summary` names the keys that stand for it in JSON; the first of them, in text. */
  constructor(summary: readonly string[], get: (key: string) => unknown) {
    super();
    this.#get = get;
    this.#summary = summary;
  }

  override liquidMethodMissing(key: string | number): unknown {
    return this.#get(String(key));
  }

  override toString(): string {
    return String(this.#get(this.#summary[0]!));
  }

  toJSON(): object {
    return Object.fromEntries(this.#summary.map((key) => [key, this.#get(key)]));
  }
}

// A view inherits no member that could hide a front-matter key. And it claims to have every key, because filters such
// as `where` use an item as a scope, and look in a scope only for what it has.
const inherited = new Proxy(Object.create(Drop.prototype), {
  get: () => undefined,
  has: (_, key) => typeof key === 'string',
});
// Liquid tries these on every value, and the proxy is slow to answer.
for (const name of ['toLiquid', 'valueOf', 'next', 'then', 'equals']) Reflect.set(View.prototype, name, undefined);
Object.setPrototypeOf(View.prototype, inherited);
Reflect.deleteProperty(View.prototype, 'constructor');

export const PAGE_SUMMARY = ['title', 'url', 'absoluteUrl', 'date', 'description', 'tags'];
