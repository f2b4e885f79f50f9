import { TypeGuards } from 'liquidjs';
import { escapeHtml, unicodeEscape } from '../../text/escape.js';
import { QUESTIONS } from '../questions.js';
import { Finished, Html, Link, print, stringOf, textOf } from './html.js';
import type { Current } from './rendering.js';
import { type Filter, type Filters, standard } from './text-filters.js';
import { View } from './view.js';

export type { Filter, Filters };

/** Filters that give HTML when they are given HTML. */
const KEEP_HTML = `prepend replace replace_first replace_last remove remove_first remove_last strip lstrip rstrip
  strip_newlines squish normalize_whitespace`.split(/\s+/);

/** Filters that would break tags or entities, and so work on the text of HTML. */
const WANT_TEXT = `truncate truncatewords upcase downcase capitalize slugify number_of_words url_encode cgi_escape
  uri_escape`.split(/\s+/);

/** What a template spells out is markup. What it takes from a variable is text. */
const markupOf = ({ args }: { args: unknown[] }, values: unknown[]) =>
  values.map((value, index) => (TypeGuards.isQuotedToken(args[index]) ? value : print(value, 'html')));

/** Liquid's own filters, taught the difference between text and HTML. */
export function htmlFilters(current: Current): Filters {
  const keepingHtml = (filter: Filter): Filter =>
    function (value, ...rest) {
      if (![value, ...rest].some((part) => part instanceof Html)) return filter.call(this, value, ...rest);
      const html = filter.call(this, print(value, 'html'), ...markupOf(this.token, rest)) as string;
      return value instanceof Finished ? new Finished(html) : new Html(html);
    };
  const onText = (filter: Filter): Filter =>
    function (value, ...rest) {
      return filter.call(this, value instanceof Html ? textOf(value) : value, ...rest);
    };
  const json: Filter = function (value, ...rest) {
    const text = (standard.json!.call(this, value, ...rest) as string | undefined) ?? 'null';
    return new Finished(
      current.rendering.escaping === 'html' ? text.replace(/[<>&'\u2028\u2029]/g, unicodeEscape) : text,
    );
  };
  const escape: Filter = (value) => new Html(escapeHtml(stringOf(value)));

  return {
    ...standard,
    ...Object.fromEntries(KEEP_HTML.map((name) => [name, keepingHtml(standard[name]!)])),
    ...Object.fromEntries(WANT_TEXT.map((name) => [name, onText(standard[name]!)])),
    append(value, ...rest) {
      const whole = keepingHtml(standard.append!).call(this, value, ...rest);
      return value instanceof Link && /^[?#]/.test(stringOf(rest[0])) ? new Link(stringOf(whole)) : whole;
    },
    join(value, ...rest) {
      if (!Array.isArray(value) || !value.some((item) => item instanceof Html)) {
        return standard.join!.call(this, value, ...rest);
      }
      const [glue = ' '] = markupOf(this.token, rest);
      return new Html(value.map((item) => print(item, 'html')).join(stringOf(glue)));
    },
    json,
    jsonify: json,
    escape,
    h: escape,
    xml_escape: escape,
    escape_once(value) {
      return new Html(standard.escape_once!.call(this, value) as string);
    },
    raw: (value) => new Finished(stringOf(value)),
    strip_html: (value) => textOf(value instanceof Html ? value : new Html(stringOf(value))),
    newline_to_br: (value) => new Html(print(value, 'html').replaceAll('\n', '<br>\n')),
    split(value, ...rest) {
      const parts = standard.split!.call(this, value, ...rest) as string[];
      return value instanceof Html ? parts.map((part) => new Html(part)) : parts;
    },
    default(value, fallback, ...rest) {
      if (value instanceof Html || value instanceof Link) return value.length === 0 ? fallback : value;
      return standard.default!.call(this, value, fallback, ...rest);
    },
    sample(value, ...rest) {
      current.rendering.job.reader.ask(QUESTIONS.clock);
      return standard.sample!.call(this, value, ...rest);
    },
  };
}

export function linkFilters(current: Current): Filters {
  const resolving = (absolute: boolean) => (value: unknown) => {
    const { job, subject } = current.rendering;
    if (value instanceof View) return value.liquidMethodMissing(absolute ? 'absoluteUrl' : 'url');
    if (value instanceof Link) return absolute ? new Link(job.linker.absolute(value.valueOf())) : value;
    const link = textOf(value);
    return link && new Link(job.linker.rewrite(link, subject, absolute));
  };
  return { url: resolving(false), absolute_url: resolving(true) };
}
