import { Liquid, type Template } from 'liquidjs';
import { type Diagnostic, fail, PubmapError } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { Uri } from '../location/index.js';
import { type Expansion, isHidden, PLACE_KEYS } from '../site/draft.js';
import type { PageMatter } from '../site/page.js';
import type { Snapshot } from '../site/snapshot.js';
import { holdsLiquid, normalizeFields } from '../sources/page-fields.js';
import { fieldOf, type Fields, isFields, type Value } from '../text/values.js';
import type { Hooks } from './hooks.js';
import { dateFilters } from './liquid/date-filters.js';
import { templateError } from './liquid/errors.js';
import { stringOf } from './liquid/html.js';
import { pluginFilters } from './liquid/plugin-filters.js';

const OWN_PLACE_KEYS: string[] = [...PLACE_KEYS, 'slug'];

/** Makes the front matter of each page that a source with `each` stands for. This comes before routing. */
export class Expander {
  readonly #snapshot: Snapshot;
  readonly #text: Liquid;
  /** A place is URL text, in which an item's `%` must stay a percent sign. */
  readonly #url: Liquid;
  /** With a part missing, a page would take its folder's place. */
  readonly #place: Liquid;

  constructor(snapshot: Snapshot, hooks: Hooks) {
    this.#snapshot = snapshot;
    // Routing is done afresh for each build, so there is nothing to record.
    const filters = { ...dateFilters(snapshot.settings.timezone, () => {}), ...pluginFilters(hooks, () => {}) };
    const engine = (outputEscape: (value: unknown) => string) => {
      const limits = { renderLimit: LIMITS.templateMs, memoryLimit: LIMITS.templateAllocation };
      const liquid = new Liquid({ ...limits, outputEscape, strictFilters: true, locale: 'en', templates: {} });
      for (const [name, filter] of Object.entries(filters)) liquid.registerFilter(name, filter);
      return liquid;
    };
    this.#text = engine(stringOf);
    const encoded = (value: unknown) => stringOf(value).split('/').map(Uri.encode).join('/');
    this.#url = engine(encoded);
    const hint = 'Check the name of the field, and that every item has it.';
    this.#place = engine((value) => encoded(value) || fail('each', 'a part of its place is empty', { hint }));
  }

  /** An item that cannot be made into a page is reported, and left out. */
  expand(matter: PageMatter, report: (faults: Diagnostic[], key: string) => void): Expansion[] {
    if (isHidden(matter) && !this.#snapshot.drafts) return [];
    let key = 'each';
    try {
      const items = this.#itemsOf(matter);
      const fillers = Object.keys(matter)
        .filter((name) => holdsLiquid(matter[name]))
        .map((name) => [(key = name), this.#filler(name, matter[name]!)] as const);
      const { settings, data } = this.#snapshot;
      return items.flatMap((item, index) => {
        try {
          const scope = { item, data, site: settings.site };
          const filled = Object.fromEntries(fillers.map(([name, fill]) => [(key = name), fill(scope)]));
          const rest = Object.fromEntries(Object.entries(matter).filter(([name]) => !Object.hasOwn(filled, name)));
          return { item, matter: { ...rest, ...normalizeFields(filled, (name) => void (key = name)) } };
        } catch (thrown) {
          const faults = this.#faultsOf(thrown);
          report(
            faults.map((fault) => ({ ...fault, message: `for item ${index + 1}, ${fault.message}` })),
            key,
          );
          return [];
        }
      });
    } catch (thrown) {
      report(this.#faultsOf(thrown), key);
      return [];
    }
  }

  #faultsOf(thrown: unknown): Diagnostic[] {
    return diagnosticsOf(thrown instanceof PubmapError ? thrown : templateError(thrown, this.#text));
  }

  #filler(key: string, value: Value): (scope: Fields) => Value {
    if (Array.isArray(value)) {
      const parts = value.map((part) => this.#filler(key, part));
      return (scope) => parts.flatMap((fill) => fill(scope));
    }
    if (!holdsLiquid(value)) return () => value;
    const liquid = OWN_PLACE_KEYS.includes(key)
      ? this.#place
      : ['aliases', 'redirect_from'].includes(key)
        ? this.#url
        : this.#text;
    // A value that is one expression and nothing else may be a list, such as an item's tags.
    const [, expression] = liquid === this.#text ? (/^\{\{([^{}]*)\}\}$/.exec(value as string) ?? []) : [];
    const nodes: Template[] = liquid.parse(value as string);
    return (scope) => {
      const whole: unknown = expression && liquid.evalValueSync(expression.replace(/^-|-$/g, ''), scope);
      return Array.isArray(whole) ? whole.map(stringOf) : liquid.renderSync(nodes, scope);
    };
  }

  #itemsOf(matter: PageMatter): Value[] {
    if (!OWN_PLACE_KEYS.some((key) => holdsLiquid(matter[key]))) {
      fail('each', 'with "each", every page needs a place of its own', {
        hint: 'Add a line such as: permalink: "products/{{ item.name | slugify }}/"',
      });
    }
    const path = matter.each!.trim();
    let found: Value = { data: this.#snapshot.data, site: this.#snapshot.settings.site };
    for (const key of path.split('.')) {
      const next: Value | undefined = fieldOf(found, key);
      if (next === undefined) {
        const hint =
          didYouMean(key, Object.keys(found ?? {})) ?? 'Name a list, such as data.products for data/products.csv.';
        fail('each', `there is no "${path}"`, { hint });
      }
      found = next;
    }
    if (Array.isArray(found)) return found;
    if (isFields(found)) return Object.values(found);
    if (found === null) return [];
    fail('each', `"${path}" is not a list`, { hint: 'Name a list, or an object whose values are the items.' });
  }
}
