import { randomUUID } from 'node:crypto';
import { type Context, filters as builtIn, toValue } from 'liquidjs';
import { isFields } from '../../text/values.js';
import { stringOf } from './html.js';
import { Numeral } from './numeral.js';

export type Filter = (
  this: { context: Context; token: { args: unknown[] } },
  value: unknown,
  ...rest: unknown[]
) => unknown;
export type Filters = Record<string, Filter>;

const liquidJs = builtIn as unknown as Filters;

/** Filters that take their value and their arguments as text. */
const ON_TEXT = `append prepend replace replace_first replace_last remove remove_first remove_last strip_newlines squish
  normalize_whitespace upcase downcase slugify number_of_words url_decode cgi_escape uri_escape escape_once split
  base64_encode base64_decode sha256 hmac_sha256`.split(/\s+/);

const spelled = (value: unknown) => (value instanceof Numeral ? value.toString() : value);
const count = (value: unknown) =>
  value === undefined || value === null ? undefined : Math.trunc(Number(toValue(value)));

/** Ruby's white space does not include the non-breaking kind, which an author types in order to keep it. */
const isSpace = (character: string | undefined) => character !== undefined && ' \t\n\v\f\r'.includes(character);

const stripping = (name: 'strip' | 'lstrip' | 'rstrip'): Filter =>
  function (value, characters) {
    if (characters) return liquidJs[name]!.call(this, spelled(value), characters);
    const text = stringOf(value);
    let [start, end] = [0, text.length];
    if (name !== 'rstrip') while (isSpace(text[start])) start++;
    if (name !== 'lstrip') while (end > start && isSpace(text[end - 1])) end--;
    return text.slice(start, end);
  };

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** `JSON.stringify` cannot be given a number's text, so the text goes through it as a string that starts with this. */
const NUMBER_MARK = randomUUID();
const MARKED_NUMBER = new RegExp(`"${NUMBER_MARK}([^"]+)"`, 'g');

function jsonOf(context: Context, value: unknown, indent: unknown): string | undefined {
  function replacer(this: Record<string, unknown>, key: string, part: unknown): unknown {
    context.memoryLimit.use(key.length + (typeof part === 'string' ? part.length : 1));
    const text = typeof part === 'number' && this[key] instanceof Numeral && this[key].toString();
    return text && JSON_NUMBER.test(text) ? NUMBER_MARK + text : part;
  }
  return JSON.stringify(value, replacer, toValue(indent))?.replace(MARKED_NUMBER, '$1');
}

const onText = (name: string): Filter =>
  function (value, ...rest) {
    return liquidJs[name]!.call(this, spelled(value), ...rest.map(spelled));
  };

/** LiquidJS's filters, brought into line with Ruby's and taught to keep the spelling of a number. */
export const standard: Filters = {
  ...liquidJs,
  ...Object.fromEntries(ON_TEXT.map((name) => [name, onText(name)])),
  strip: stripping('strip'),
  lstrip: stripping('lstrip'),
  rstrip: stripping('rstrip'),
  url_encode: (value) =>
    encodeURIComponent(stringOf(value))
      .replaceAll('%20', '+')
      .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`),
  capitalize(value) {
    const text = stringOf(value);
    const [first = ''] = text;
    this.context.memoryLimit.use(text.length);
    return first.toUpperCase() + text.slice(first.length).toLowerCase();
  },
  base64_url_safe_encode(value) {
    return (liquidJs.base64_encode!.call(this, spelled(value)) as string).replaceAll('+', '-').replaceAll('/', '_');
  },
  base64_url_safe_decode(value) {
    return liquidJs.base64_decode!.call(this, stringOf(value).replaceAll('-', '+').replaceAll('_', '/'));
  },
  slice(value, start, length) {
    return liquidJs.slice!.call(this, spelled(value), count(start), count(length));
  },
  truncate(value, length, ending) {
    return liquidJs.truncate!.call(this, spelled(value), count(length), spelled(ending));
  },
  truncatewords(value, wanted, ending = '...') {
    const text = stringOf(value);
    const most = Math.max(1, count(wanted) ?? 15);
    this.context.memoryLimit.use(text.length);
    const words: string[] = [];
    for (const [word] of text.matchAll(/[^ \t\n\v\f\r]+/g)) {
      if (words.length === most) return words.join(' ') + stringOf(ending);
      words.push(word);
    }
    return text;
  },
  join(value, glue) {
    return liquidJs.join!.call(this, Array.isArray(value) ? value.flat(Infinity) : spelled(value), spelled(glue));
  },
  default(value, fallback, ...rest) {
    if (value instanceof Numeral) return value;
    return isFields(value) && isEmpty(value) ? fallback : liquidJs.default!.call(this, value, fallback, ...rest);
  },
  json(value, indent) {
    return jsonOf(this.context, value, indent);
  },
};

const isEmpty = (fields: object) =>
  Object.getPrototypeOf(fields) === Object.prototype && Reflect.ownKeys(fields).length === 0;
