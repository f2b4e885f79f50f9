import { type Token, toValue, toValueSync } from 'liquidjs';
import { textOfHtml } from '../../markup/html-scan.js';
import { renderMarkdown } from '../../markup/markdown.js';
import { dateFilters } from '../../render/liquid/date-filters.js';
import { stringOf } from '../../render/liquid/html.js';
import { listFilters } from '../../render/liquid/list-filters.js';
import { mathFilters } from '../../render/liquid/math-filters.js';
import { Numeral } from '../../render/liquid/numeral.js';
import { type Filter, type Filters, standard } from '../../render/liquid/text-filters.js';
import { QUESTIONS } from '../../render/questions.js';
import { escapeHtml } from '../../text/escape.js';
import { compareText } from '../../text/order.js';
import { isFields } from '../../text/values.js';
import { condition } from './lax.js';
import { JEKYLL_QUESTIONS as ASK } from './questions.js';
import type { Runner } from './runner.js';
import { placeOf } from './tags.js';
import { slugify } from './urls.js';
import { docOf, Now } from './views.js';

type Call = ThisParameterType<Filter>;

const isNil = (value: unknown) => (toValue(value) ?? null) === null;
export const isHash = (value: unknown): value is object =>
  isFields(value) && Object.getPrototypeOf(value) === Object.prototype;
const itemsOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : isHash(value) ? Object.values(value) : [];
const propertyOf = ({ context }: Call, item: unknown, key: unknown): unknown =>
  toValueSync(context._getFromScope(item, stringOf(key).split('.'), false));

/** Jekyll compares the text of values, and a list matches by any of its members. */
const where: Filter = function (value, key, wanted) {
  if (!Array.isArray(value) && !isHash(value)) return value;
  const text = stringOf(wanted);
  return itemsOf(value).filter((item) => {
    const found = propertyOf(this, item, key);
    if (isNil(wanted)) return isNil(found);
    if (typeof wanted === 'object' && text === '') return stringOf(found) === '';
    return !isNil(found) && [found].flat().some((member) => stringOf(member) === text);
  });
};

const whereExp: Filter = function (value, name, test) {
  return isNil(value) ? value : listFilters.where_exp!.call(this, itemsOf(value), name, condition(stringOf(test)));
};

function compare(a: unknown, b: unknown): number {
  if (Array.isArray(a) && Array.isArray(b)) return compare(a[0], b[0]);
  const [left, right] = [a, b].map((side) => toValue(side) as unknown);
  return typeof left === 'number' && typeof right === 'number' ? left - right : compareText(stringOf(a), stringOf(b));
}

const sort: Filter = function (value, key, nils) {
  const items = isHash(value) ? Object.entries(value) : Array.isArray(value) ? value : isNil(value) ? [] : [value];
  const keyOf = (item: unknown) => {
    if (isNil(key)) {
      return docOf(item)
        ? `${stringOf(propertyOf(this, item, 'date'))} ${stringOf(propertyOf(this, item, 'path'))}`
        : item;
    }
    const found = propertyOf(this, item, key);
    return typeof found === 'string' && /^\s*-?\d+(\.\d+)?\s*$/.test(found) ? Number(found) : found;
  };
  const keyed = items.map((item) => [keyOf(item), item] as const);
  const missing = keyed.filter(([found]) => isNil(found));
  const sorted = keyed.filter(([found]) => !isNil(found)).sort(([a], [b]) => compare(a, b));
  return (nils === 'last' ? [...sorted, ...missing] : [...missing, ...sorted]).map(([, item]) => item);
};

function grouped(items: unknown[], nameOf: (item: unknown) => unknown): object[] {
  const groups = new Map<string, { name: unknown; items: unknown[] }>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.has(stringOf(name))) groups.set(stringOf(name), { name, items: [] });
    groups.get(stringOf(name))!.items.push(item);
  }
  return [...groups.values()].map((group) => ({ ...group, size: group.items.length }));
}

const inspect = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(inspect).join(', ')}]` : isNil(value) ? 'nil' : JSON.stringify(value);

const keepingNil = (filter: Filter): Filter =>
  function (value, ...rest) {
    return isNil(value) ? undefined : filter.call(this, value, ...rest);
  };

/** Ruby reads a backslash in what is put in. */
const replacing = (name: 'replace' | 'replace_first'): Filter =>
  function (value, old, written) {
    const text = stringOf(written).replace(/\\([\\0&])/g, (_, sign) => (sign === '\\' ? sign : stringOf(old)));
    return standard[name]!.call(this, stringOf(value), stringOf(old), text);
  };

/** Liquid's filters as Jekyll has them, and Jekyll's own. */
export function jekyllFilters(runner: Runner): Filters {
  const dates = Object.keys(dateFilters('UTC', Date.now)).map((name): [string, Filter] => [
    name,
    function (value, ...rest) {
      const isNow = value instanceof Now || value === 'now' || value === 'today';
      if (isNow && name === 'date') return runner.ask(ASK.now, stringOf(rest[0]), runner.zone);
      return dateFilters(runner.zone, () => (runner.ask(QUESTIONS.clock, ''), runner.context.snapshot.now))[name]!.call(
        this,
        toValue(value),
        ...rest,
      );
    },
  ]);
  const pathOf = (value: unknown) => stringOf(docOf(value) ? runner.field(docOf(value)!, 'url') : value);
  // A mark of the encoding would be text in a style element.
  const compile = (value: unknown, syntax: 'scss' | 'indented') =>
    runner.stylesheets.compile(stringOf(value), runner.context.site.configLabel ?? '.', syntax).replace(/^\ufeff/, '');
  const hashAsPairs = (filter: Filter): Filter =>
    function (value, ...rest) {
      return filter.call(this, isHash(value) ? Object.entries(value) : value, ...rest);
    };
  return {
    ...standard,
    ...listFilters,
    ...mathFilters,
    ...Object.fromEntries(dates),
    relative_url: keepingNil((value) => runner.relativeUrl(pathOf(value))),
    absolute_url: keepingNil((value) => runner.absoluteUrl(pathOf(value))),
    strip_index: keepingNil((value) => stringOf(value).replace(/\/index\.html?$/, '/')),
    markdownify: (value) => runner.markdownToHtml(stringOf(value)),
    scssify: (value) => compile(value, 'scss'),
    sassify: (value) => compile(value, 'indented'),
    smartify: (value) => smartify(stringOf(value)),
    slugify: keepingNil((value, mode) => slugify(stringOf(value), stringOf(mode) || undefined)),
    escape: keepingNil((value) => escapeHtml(stringOf(value))),
    xml_escape: (value) => escapeHtml(stringOf(value)).replaceAll('&#39;', "'"),
    url_encode: keepingNil(standard.url_encode!),
    jsonify(value) {
      return standard.json!.call(this, value ?? null);
    },
    inspect: (value) => escapeHtml(inspect(value)),
    replace: replacing('replace'),
    replace_first: replacing('replace_first'),
    split(value, separator) {
      if (separator === ' ') {
        return stringOf(value)
          .split(/[ \t\n\r]+/)
          .filter(Boolean);
      }
      return separator === '' ? [...stringOf(value)] : standard.split!.call(this, stringOf(value), stringOf(separator));
    },
    size: (value) =>
      isHash(value)
        ? Object.keys(value).length
        : typeof value === 'number' || value instanceof Numeral
          ? 8
          : docOf(value)
            ? 1
            : ((toValue(value) as string | undefined)?.length ?? 0),
    first: (value) => (isHash(value) ? Object.entries(value)[0] : Array.isArray(value) ? value[0] : undefined),
    last: (value) => (Array.isArray(value) ? value.at(-1) : undefined),
    sort_natural: hashAsPairs(listFilters.sort_natural!),
    where,
    where_exp: whereExp,
    find(...parts) {
      return itemsOf(where.apply(this, parts))[0];
    },
    find_exp(...parts) {
      return itemsOf(whereExp.apply(this, parts))[0];
    },
    sort,
    group_by(value, key) {
      return grouped(itemsOf(value), (item) => {
        const name = propertyOf(this, item, key);
        return Array.isArray(name) ? inspect(name) : stringOf(name);
      });
    },
    group_by_exp(value, name, expression) {
      const { context } = this;
      return grouped(itemsOf(value), (item) => {
        context.push({ [stringOf(name)]: item });
        try {
          return context.liquid!.evalValueSync(stringOf(expression), context);
        } finally {
          context.pop();
        }
      });
    },
    sample(value, ...rest) {
      runner.ask(QUESTIONS.clock, '');
      return standard.sample!.call(this, value, ...rest);
    },
    unknown_filter(value, name) {
      const hint = 'Pubmap runs no Ruby plugins. A plugin in its own config can add the filter.';
      runner.warn(`the filter "${stringOf(name)}" is unknown, and changes nothing`, {
        ...placeOf(this.token as unknown as Token),
        hint,
      });
      return value;
    },
  };
}

/** Curls the quotes of text that may hold HTML, and reads no other Markdown in it. */
function smartify(html: string): string {
  return html.replace(/(<[^<>]*>|&#?\w+;)|[^<&]+/g, (text, markup?: string) => {
    if (markup || !/['"]|--|\.\.\./.test(text)) return text;
    const [, before, inner, after] = /^(\s*)([^]*?)(\s*)$/.exec(text)!;
    const guarded = inner!.replace(/[!#-&(-,/:-@[-`{-~]|^[-.]|(?<=^\d+)\./gm, '\\$&');
    return before + textOfHtml(renderMarkdown(guarded, [], { smartPunctuation: true })).trim() + after;
  });
}
