import { isFields, type Value } from '../text/values.js';
import type { SiteReader } from './context.js';
import { QUESTIONS } from './questions.js';

/** `site` and `data` as templates and plugins see them: read-only, with each key that is read or missed recorded. */
export class ValueViews {
  readonly #views = new WeakMap<object, unknown>();
  readonly #reader: () => SiteReader;

  /** `reader` gives that of the job that is reading. */
  constructor(reader: () => SiteReader) {
    this.#reader = reader;
  }

  /** The value at a path of keys that starts with `site` or `data`. */
  at(keys: string[]): unknown {
    return this.#view(this.#reader().ask(QUESTIONS.value, JSON.stringify(keys)), keys);
  }

  #view(value: Value | undefined, keys: string[]): unknown {
    if (typeof value !== 'object' || value === null) return value;
    let view = this.#views.get(value);
    if (!view) {
      view = isFields(value)
        ? this.#objectView(value, keys)
        : Object.freeze(value.map((item, index) => this.#view(item, [...keys, String(index)])));
      this.#views.set(value, view);
    }
    return view;
  }

  #objectView(fields: object, keys: string[]): object {
    const read = (key: string | symbol) => (typeof key === 'string' ? this.at([...keys, key]) : undefined);
    return new Proxy(
      {},
      {
        // Liquid asks whether a key is there before it gets it, so a miss here is only its probe for a method.
        get: (target, key) => (Object.hasOwn(fields, key) ? read(key) : Reflect.get(target, key)),
        has: (_, key) => read(key) !== undefined,
        getOwnPropertyDescriptor(_, key) {
          const value = read(key);
          return value === undefined ? undefined : { value, enumerable: true, configurable: true };
        },
        ownKeys: () => this.#reader().ask(QUESTIONS.keys, JSON.stringify(keys)),
      },
    );
  }
}
