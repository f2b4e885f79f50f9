import { toValue } from 'liquidjs';
import { fail } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import type { Plugins } from '../plugins.js';
import type { Filter, Filters } from './filters.js';
import { View } from './view.js';

const viewsByFacade = new WeakMap<object, View>();

/** A plugin gets its own copy of data, and pages that it can read but not change. */
function forPlugin(value: unknown): unknown {
  if (value instanceof View) {
    const facade = new Proxy(Object.freeze({}), {
      get(_, key) {
        if (key === 'toJSON') return () => value.toJSON();
        if (key === Symbol.toPrimitive) return () => value.toString();
        return typeof key === 'string' ? forPlugin(value.liquidMethodMissing(key)) : undefined;
      },
    });
    viewsByFacade.set(facade, value);
    return facade;
  }
  const plain: unknown = toValue(value);
  if (typeof plain !== 'object' || plain === null) return plain;
  if (Array.isArray(plain)) return plain.map(forPlugin);
  return Object.fromEntries(Object.entries(plain).map(([key, item]) => [key, forPlugin(item)]));
}

function fromPlugin(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (viewsByFacade.has(value)) return viewsByFacade.get(value);
  if (Array.isArray(value)) return value.map(fromPlugin);
  if (value instanceof Date) return value.toISOString();
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fromPlugin(item)]));
}

export function pluginFilters(plugins: Plugins, onUse: () => void): Filters {
  const wrapped = [...plugins.filters].map(([name, filter]): [string, Filter] => [
    name,
    (value, ...rest) => {
      onUse();
      const given = [value, ...rest].map(forPlugin);
      let result: unknown;
      try {
        result = filter(given[0], ...given.slice(1));
      } catch (thrown) {
        fail('plugin', `the filter "${name}" threw: ${messageOf(thrown)}`, {
          hint: 'Check what is passed to it here.',
        });
      }
      if (!(result instanceof Promise)) return fromPlugin(result);
      result.catch(() => {});
      fail('plugin', `the filter "${name}" returned a promise`, { hint: 'Filters must be synchronous.' });
    },
  ]);
  return Object.fromEntries(wrapped);
}
