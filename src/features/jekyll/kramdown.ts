import { Uri } from '../../location/index.js';
import { Body, type Heading, type HeadingRules, unusedId } from '../../markup/body.js';
import { textOfHtml } from '../../markup/html-scan.js';
import { escapeHtml } from '../../text/escape.js';
import type { Fields } from '../../text/values.js';
import { fieldsOf } from './config.js';
import { HELD_BLOCK, HELD_SPAN, KramdownText } from './kramdown-text.js';
import { asRouge } from './rouge.js';

const EMPTY_HEAD = /<thead>\s*<tr>(?:\s*<th><\/th>)+\s*<\/tr>\s*<\/thead>\s*/g;

function tocOf(headings: Heading[], name: string, attributes: string): string {
  const id = /#([\w-]+)/.exec(attributes)?.[1] ?? 'markdown-toc';
  const classes = Array.from(attributes.matchAll(/\.([\w-]+)/g), (found) => found[1]).join(' ');
  let at = 0;
  const items = (above: number): string => {
    let html = '';
    while (at < headings.length && headings[at]!.level > above) {
      const heading = headings[at++]!;
      const [own, below] = [escapeHtml(heading.id), items(heading.level)];
      html += `<li><a href="#${own}" id="${id}-${own}">${escapeHtml(heading.title)}</a>${below && `\n<${name}>\n${below}</${name}>\n`}</li>\n`;
    }
    return html;
  };
  return headings.length > 0 ? `<${name}${classes && ` class="${classes}"`} id="${id}">\n${items(0)}</${name}>` : '';
}

/** Footnotes have kramdown's ids, to which other sites may link. */
function withFootnotes(html: string): string {
  if (!html.includes('<section data-footnotes')) return html;
  return html
    .replace(
      /<sup><a href="#user-content-fn-([^"]*)" id="user-content-fnref-([^"]*)"[^>]*>/g,
      (_, name, mark) =>
        `<sup id="fnref:${mark}" role="doc-noteref"><a href="#fn:${name}" class="footnote" rel="footnote">`,
    )
    .replace(
      /<section data-footnotes[^>]*>\s*<h2[^]*?<\/h2>([^]*)<\/section>/,
      '<div class="footnotes" role="doc-endnotes">$1</div>',
    )
    .replaceAll('<li id="user-content-fn-', '<li id="fn:')
    .replace(
      /<a href="#user-content-fnref-([^"]*)"[^>]*>/g,
      '<a href="#fnref:$1" class="reversefootnote" role="doc-backlink">',
    );
}

/** kramdown makes no link of an address that merely stands in the text. */
function withoutBareLinks(html: string, markdown: string): string {
  return html.replace(
    /<a href="(?:mailto:|http:\/\/(?=www))?([^"]*)">([^<]*)<\/a>/g,
    (link, href: string, text: string) => {
      if (Uri.decode(href) !== Uri.decode(text)) return link;
      const written = textOfHtml(text);
      return [`<${written}>`, `[${written}]`, `>${written}</a>`, `<mailto:${written}>`].some((form) =>
        markdown.includes(form),
      )
        ? link
        : text;
    },
  );
}

const ELEMENT_OR_HEADING =
  /<(\/?)(?:article|aside|center|details|div|figure|footer|header|main|nav|section)\b|<(h\d)((?: (?!id=)[\w-]+="[^"]*")*)>(?=(.*?)<\/h\d>)/g;

/** Inside an element of HTML, a heading gets the older kind of id: the ASCII of its Markdown, from the first letter on. */
function withInnerIds(html: string): string {
  const used = new Map<string, number>();
  let depth = 0;
  return html.replace(ELEMENT_OR_HEADING, (tag, slash?: string, name?: string, attributes?: string, inner = '') => {
    if (!name) depth = Math.max(0, depth + (slash ? -1 : 1));
    if (!name || depth === 0 || /\{#[^}]*\}$/.test(inner)) return tag;
    const written = textOfHtml(inner.replace(/<a href="([^"]*)">(.*?)<\/a>/g, '$2$1'));
    const id = written
      .toLowerCase()
      .replace(/^[^a-z]+|[^a-z\d -]/g, '')
      .replaceAll(' ', '-');
    return `<${name}${attributes} id="${unusedId(id || 'section', used)}">`;
  });
}

/** The space beside a heading's icon is part of its id. */
const untrimmed = (rules: HeadingRules): HeadingRules => ({
  ...rules,
  written(html) {
    const written = rules.written(html).trim();
    const text = textOfHtml(written);
    return written.includes('<') ? escapeHtml(text.replace(/^ +| +$/g, (gap) => '-'.repeat(gap.length))) : written;
  },
});

export interface KramdownSetup {
  toHtml(markdown: string): string;
  headings: HeadingRules;
  /** The `kramdown` of _config.yml. */
  options: Fields;
  leavesMath: boolean;
  /** Maps the links that are written in Markdown. */
  mapLink(link: string): string;
}

/** Converts Markdown as kramdown would, wherever a site's look or links depend on the difference. */
export function kramdown(markdown: string, { toHtml, headings, options, leavesMath, mapLink }: KramdownSetup): string {
  const text = new KramdownText({ ...options }, leavesMath);
  const plain = withoutBareLinks(toHtml(text.restate(markdown)), markdown).replace(EMPTY_HEAD, '');
  const hasIds = String(text.options.auto_ids) !== 'false';
  const { block, line_numbers: everywhere } = fieldsOf(options.syntax_highlighter_opts);
  const styled = asRouge(
    withFootnotes(hasIds ? withInnerIds(plain) : plain),
    (fieldsOf(block).line_numbers ?? everywhere) === true,
  );
  const whole = styled.replace(HELD_SPAN, (all, at: string) => String(text.held[Number(at)] ?? all));
  const body = new Body(whole, hasIds ? untrimmed(headings) : undefined);
  const html = body.withLinks(mapLink);
  const levels = String(text.options.toc_levels ?? '1..6').replace(/(\d)\.\.(\d)/, (_, from, to) =>
    '123456'.slice(from - 1, to),
  );
  return html.replace(HELD_BLOCK, (all, at: string) => {
    const part = text.held[Number(at)] ?? all;
    if (typeof part === 'string') return part;
    const left = html.match(/<h\d[^>]*\bno_toc\b[^>]*>/g) ?? [];
    const listed = body.headings.filter(
      ({ id, level }) => levels.includes(String(level)) && !left.some((tag) => tag.includes(` id="${escapeHtml(id)}"`)),
    );
    return tocOf(listed, part.list, part.attributes);
  });
}
