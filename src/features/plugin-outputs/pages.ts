import { question } from '../../render/context.js';
import { Page } from '../../site/page.js';
import { fieldIgnoringCase } from '../../sources/page-fields.js';
import { SPELLING } from '../../text/spelling.js';
import type { Value } from '../../text/values.js';
import type { OutputsPage } from './public-types.js';

const COMPUTED: Record<string, (page: Page) => Value | undefined> = {
  title: (page) => page.title,
  url: (page) => page.hostlessUrl,
  absoluteUrl: (page) => page.url,
  sourcePath: (page) => page.source?.path,
  date: (page) => page.date,
  updated: (page) => page.updated,
  lastmod: (page) => page.lastmod,
  item: (page) => (page.row ? page.row.item : page.matter.item),
};

export const fieldForPlugin = (page: Page, key: string): Value | undefined =>
  Object.hasOwn(COMPUTED, key) ? COMPUTED[key]!(page) : fieldIgnoringCase(page.matter, key);

export const keysForPlugin = (page: Page): string[] =>
  Object.keys({ ...COMPUTED, ...page.matter }).filter(
    (key) => key !== SPELLING && fieldForPlugin(page, key) !== undefined,
  );

export const pageField = question({
  name: 'plugin-field',
  answer({ site }, id, key) {
    const page = site.page(id);
    return page && fieldForPlugin(page, key);
  },
  change: (id, key) => `"${key}" of ${id} changed`,
});

export const pageKeys = question({
  name: 'plugin-keys',
  answer({ site }, id) {
    const page = site.page(id);
    return page ? keysForPlugin(page) : [];
  },
  change: (id) => `the keys of ${id} changed`,
});

/** A read-only page that looks up each field as it is read, and hands out copies. */
export function pageFacade(read: (key: string) => Value | undefined, keys: () => string[]): OutputsPage {
  const get = (key: string | symbol) => {
    const value = typeof key === 'string' ? read(key) : undefined;
    return typeof value === 'object' ? structuredClone(value) : value;
  };
  return new Proxy({} as OutputsPage, {
    get: (target, key) => {
      const value = get(key);
      return value === undefined ? Reflect.get(target, key) : value;
    },
    has: (_, key) => get(key) !== undefined,
    ownKeys: keys,
    getOwnPropertyDescriptor(_, key) {
      const value = get(key);
      return value === undefined ? undefined : { value, enumerable: true, configurable: true };
    },
    set: () => false,
  });
}
