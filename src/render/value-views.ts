import type { Read } from '../incremental/questions.js';
import { spellingOf, type Typed } from '../text/spelling.js';
import { isFields } from '../text/values.js';
import type { SiteReader } from './context.js';
import { QUESTIONS } from './questions.js';

/** For each view of an object, the reading of one key. It spares a compiled template the traps of the proxy. */
export const fieldReaders = new WeakMap<object, (key: string) => unknown>();

interface Found {
  read: Read;
  shown: unknown;
}

/** `site` and `data` as templates and plugins see them: read-only, with each key that is read or missed recorded. */
export class ValueViews {
  readonly #views = new WeakMap<object, unknown>();
  readonly #reader: () => SiteReader;
  readonly #show: ((typed: Typed) => unknown) | undefined;

  /**
   * `reader` gives that of the job that is reading. `show` is for a reader that changes nothing, and makes what it sees
   * of a scalar, or of a file so large that it is recorded as a whole.
   */
  constructor(reader: () => SiteReader, show?: (typed: Typed) => unknown) {
    this.#reader = reader;
    this.#show = show;
  }

  /** The value at a path of keys that starts with `site` or `data`. */
  at(keys: string[]): unknown {
    return this.#find(keys).shown;
  }

  #find(keys: string[]): Found {
    const { answers, reads } = this.#reader();
    const read = answers.get(QUESTIONS.typed, JSON.stringify(keys), '');
    const typed = reads.add(read);
    return { read, shown: typed.whole && this.#show ? this.#show(typed) : this.#view(typed, keys) };
  }

  #view(typed: Typed, keys: string[]): unknown {
    const { value, spelling } = typed;
    if (typeof value !== 'object' || value === null) return this.#show ? this.#show(typed) : value;
    let view = this.#views.get(value);
    if (!view) {
      view = isFields(value)
        ? this.#objectView(value, keys)
        : Object.freeze(
            value.map((item, at) =>
              this.#view({ value: item, spelling: spellingOf(spelling, at) }, [...keys, String(at)]),
            ),
          );
      this.#views.set(value, view);
    }
    return view;
  }

  #objectView(fields: object, keys: string[]): object {
    const found = new Map<string, Found>();
    const read = (key: string | symbol) => {
      if (typeof key !== 'string') return undefined;
      let known = found.get(key);
      if (known) this.#reader().reads.add(known.read);
      else found.set(key, (known = this.#find([...keys, key])));
      return known.shown;
    };
    const view = new Proxy(
      {},
      {
        get: (target, key) => {
          if (Object.hasOwn(fields, key)) return read(key);
          // Liquid asks whether a key is there before it gets it, so its miss is only a probe for a method.
          if (!this.#show) read(key);
          return Reflect.get(target, key);
        },
        has: (_, key) => read(key) !== undefined,
        getOwnPropertyDescriptor(_, key) {
          const value = read(key);
          return value === undefined ? undefined : { value, enumerable: true, configurable: true };
        },
        ownKeys: () => this.#reader().ask(QUESTIONS.keys, JSON.stringify(keys)),
      },
    );
    fieldReaders.set(view, read);
    return view;
  }
}
