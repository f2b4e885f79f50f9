import { Liquid, type Template } from 'liquidjs';
import { portablePath } from '../config/paths.js';
import { type Diagnostic, fail, PubmapError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { Uri } from '../location/index.js';
import { lazy } from '../runtime/libraries.js';
import type { PageMatter } from '../site/page.js';
import type { RoutingDiagnostic } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { type Expansion, PLACE_KEYS, usesEach } from '../site/unrouted-page.js';
import { isDraft } from '../sources/hiding.js';
import { type FrontMatterKeys, holdsLiquid, keyNamed, normalizeFields } from '../sources/page-fields.js';
import { keysOf, partOf, SPELLING, type Typed } from '../text/spelling.js';
import { type Fields, isFields, type Value } from '../text/values.js';
import { Budget, chargeForLists, contextFor } from './liquid/budget.js';
import { dateFilters } from './liquid/date-filters.js';
import { templateError } from './liquid/errors.js';
import { stringOf } from './liquid/html.js';
import { listFilters } from './liquid/list-filters.js';
import { mathFilters } from './liquid/math-filters.js';
import { asTyped, withExactLiterals } from './liquid/numeral.js';
import { pluginFilters } from './liquid/plugin-filters.js';
import { type Filters, standard } from './liquid/text-filters.js';
import type { Plugins } from './plugins.js';

const OWN_PLACE_KEYS: string[] = [...PLACE_KEYS, 'slug'];

interface Scopes {
  plain: object;
  typed(): object;
}

/** The spelling of a page: that of its source's fields that were not filled in, and that of its item. */
function spellingFor(matter: PageMatter, filled: Fields, { spelling }: Typed): Fields {
  if (!spelling && !matter[SPELLING]) return {};
  const kept = Object.entries(matter[SPELLING] ?? {}).filter(
    ([name]) => name !== 'item' && !Object.hasOwn(filled, name),
  );
  return { [SPELLING]: Object.fromEntries(spelling ? [...kept, ['item', spelling]] : kept) };
}

/** Whether one of a root's settings lists the key, as `taxonomies` does, and so may make URLs of its values. */
const namesKey = (root: object, key: string) =>
  Object.values(root).some(
    (list) => Array.isArray(list) && list.some((name) => String(name).toLowerCase() === key.toLowerCase()),
  );

/** Fills in the snapshot's `expansions`, and returns what was wrong with them. */
export function expandEach(snapshot: Snapshot, plugins: Plugins, keys: FrontMatterKeys): RoutingDiagnostic[] {
  const patterns = snapshot.sources.filter((source) => usesEach(source, snapshot.settings));
  const expander = new Expander(snapshot, plugins, keys);
  const found: RoutingDiagnostic[] = [];
  for (const { id, file, facts } of patterns) {
    const [top, name] = String(facts.matter!.each).trim().split('.');
    // Without the data nothing says which pages there are, and every list of them would come out wrong.
    if (top === 'data' && snapshot.failedData.includes(name!)) throw new PubmapError();
    const label = portablePath(snapshot.settings.dir, file);
    const expansions = expander.expand(facts.matter!, (faults, key) => {
      for (const fault of faults) found.push({ ...fault, file: label, keys: [key] });
    });
    snapshot.expansions.set(id, expansions);
  }
  return found;
}

/** Makes the front matter of each page that a source with `each` stands for. This comes before routing. */
class Expander {
  readonly #snapshot: Snapshot;
  readonly #keys: FrontMatterKeys;
  readonly #text: Liquid;
  /** A term is part of a URL. As for places, its numbers are plain and its filters LiquidJS's, so that no URL moves. */
  readonly #terms: Liquid;
  /** A place is URL text, in which an item's `%` must stay a percent sign. */
  readonly #url: Liquid;
  /** With a part missing, a page would take its folder's place. */
  readonly #place: Liquid;

  constructor(snapshot: Snapshot, plugins: Plugins, keys: FrontMatterKeys) {
    this.#keys = keys;
    this.#snapshot = snapshot;
    // Routing is done afresh for each build, so there is nothing to record.
    const filters = {
      ...dateFilters(snapshot.settings.timezone, () => snapshot.now),
      ...pluginFilters(plugins, () => {}),
    };
    const engine = (outputEscape: (value: unknown) => string, own: Filters = {}) => {
      const liquid = new Liquid({ outputEscape, strictFilters: true, locale: 'en', templates: {} });
      for (const [name, filter] of Object.entries({ ...own, ...filters })) liquid.registerFilter(name, filter);
      chargeForLists(liquid);
      return liquid;
    };
    this.#text = engine(stringOf, { ...standard, ...listFilters, ...mathFilters });
    this.#terms = engine(stringOf);
    const encoded = (value: unknown) => stringOf(value).split('/').map(Uri.encode).join('/');
    this.#url = engine(encoded);
    const hint = 'Check the name of the field, and that every item has it.';
    this.#place = engine((value) => encoded(value) || fail('each', 'a part of its place is empty', { hint }));
  }

  /** An item that cannot be made into a page is reported, and left out. */
  expand(matter: PageMatter, report: (faults: Diagnostic[], key: string) => void): Expansion[] {
    if (isDraft(matter) && !this.#snapshot.drafts) return [];
    let key = 'each';
    try {
      const items = this.#itemsOf(matter);
      const fillers = Object.keys(matter)
        .filter((name) => holdsLiquid(matter[name]))
        .map((name) => [(key = name), this.#filler(name, matter[name]!)] as const);
      const { settings, data, dataFacts } = this.#snapshot;
      const typedData = lazy(() => asTyped({ value: data, spelling: dataFacts.spelling }));
      return items.flatMap((typed, index) => {
        try {
          const item = typed.value;
          const plain = { item, data, site: settings.site };
          const scopes = { plain, typed: () => ({ ...plain, item: asTyped(typed), data: typedData() }) };
          const filled = Object.fromEntries(fillers.map(([name, fill]) => [(key = name), fill(scopes)]));
          const rest = Object.fromEntries(Object.entries(matter).filter(([name]) => !Object.hasOwn(filled, name)));
          const fields = normalizeFields(filled, this.#keys, (name) => void (key = name));
          return { item, matter: { ...rest, ...fields, ...spellingFor(matter, filled, typed) } };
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

  #filler(key: string, value: Value): (scope: Scopes) => Value {
    if (Array.isArray(value)) {
      const parts = value.map((part) => this.#filler(key, part));
      return (scope) => parts.flatMap((fill) => fill(scope));
    }
    if (!holdsLiquid(value)) return () => value;
    const liquid = OWN_PLACE_KEYS.includes(key)
      ? this.#place
      : keyNamed(this.#keys, key)?.holds === 'url'
        ? this.#url
        : this.#snapshot.settings.roots.some((root) => namesKey(root, key))
          ? this.#terms
          : this.#text;
    // A value that is one expression and nothing else may be a list, such as an item's tags.
    const [, expression] =
      liquid === this.#text || liquid === this.#terms ? (/^\{\{([^{}]*)\}\}$/.exec(value as string) ?? []) : [];
    const parse = () => liquid.parse(value as string);
    const nodes: Template[] = liquid === this.#text ? withExactLiterals(parse) : parse();
    return (scope) => {
      const context = contextFor(liquid, liquid === this.#text ? scope.typed() : scope.plain, new Budget());
      const whole: unknown = expression && liquid.evalValueSync(expression.replace(/^-|-$/g, ''), context);
      return Array.isArray(whole) ? whole.map(stringOf) : liquid.renderSync(nodes, context);
    };
  }

  #itemsOf(matter: PageMatter): Typed[] {
    if (!OWN_PLACE_KEYS.some((key) => holdsLiquid(matter[key]))) {
      fail('each', 'with "each", every page needs a place of its own', {
        hint: 'Add a line such as: permalink: "products/{{ item.name | slugify }}/"',
      });
    }
    const path = matter.each!.trim();
    const { data, dataFacts, settings } = this.#snapshot;
    let found: Typed = {
      value: { data, site: settings.site },
      spelling: dataFacts.spelling && { data: dataFacts.spelling },
    };
    for (const key of path.split('.')) {
      const next = partOf(found, key);
      if (next.value === undefined) {
        const hint = didYouMean(key, keysOf(found)) ?? 'Name a list, such as data.products for data/products.csv.';
        fail('each', `there is no "${path}"`, { hint });
      }
      found = next;
    }
    if (Array.isArray(found.value) || isFields(found.value)) return keysOf(found).map((key) => partOf(found, key));
    if (found.value === null) return [];
    fail('each', `"${path}" is not a list`, { hint: 'Name a list, or an object whose values are the items.' });
  }
}
