import { Body, type Heading, type HeadingRules } from '../../markup/body.js';
import { closingTag } from '../../markup/raw-text.js';
import { escapeHtml } from '../../text/escape.js';
import { asRouge } from './rouge.js';

// Where kramdown reads or writes otherwise than CommonMark, in ways that a site's look or links depend on.

const BLOCK_ELEMENTS =
  `address article aside blockquote center details dl div fieldset figcaption figure footer form h[1-6]
  header iframe main nav noscript ol p pre script section style summary svg table ul video`
    .split(/\s+/)
    .join('|');
const FENCE =
  '^[ \\t>]*(?:[-*+] +|\\d+\\. +)?(?<fence>`{3,}(?=[^`\\n]*$)|~{3,})[^]*?(?:^[ \\t>]*\\k<fence>[`~]*[ \\t]*$|(?![^]))';
const PARTS = [
  FENCE,
  `^(?<indent>[ \\t]*)<(?<element>${BLOCK_ELEMENTS})(?=[\\s>])`,
  '(?<!`)(?<ticks>`+)(?!`)[^\\n]+?(?<!`)\\k<ticks>(?!`)',
  '(?<toc>^ {0,3}(?<marker>[-*+]|\\d+\\.)[ \\t].*\\n(?<before> *\\{:[^}\\n]*\\} *\\n)? *\\{:(?<list>[^}\\n]*?(?<![\\w.#-])toc\\b[^}\\n]*)\\})',
  '\\{::(?<extension>comment|nomarkdown)[^}]*\\}(?<inner>[^]*?)\\{:/(?:comment|nomarkdown)?\\}',
  '(?<options>\\{::options [^}]*/\\})',
  '\\]\\((?<spaced>[^\\s()<>"\'][^\\n()<>"\']* [^\\n()<>"\']*[^\\s()<>"\'])\\)',
  '^(?<rule> {0,3}<(?:hr|br|img|link|meta)\\b[^<>]*>[ \\t]*)\\n(?=#{1,6} |[-*] |```)',
];
const PART = new RegExp(PARTS.join('|'), 'gmi');
const HELD = /<!--kramdown-(\d+)-->|<kramdown-(\d+)>/g;

/** Whether an indented line goes on with a list's item, and so is no code. */
function isInList(markdown: string, offset: number): boolean {
  const lines = markdown.slice(Math.max(0, offset - 5000), offset).split('\n');
  return /^([-*+:]|\d+\.)\s/.test(lines.findLast((line) => /^\S/.test(line)) ?? '');
}

/** Sets aside each element that starts a line. To kramdown it is HTML up to its end tag, blank lines and all. */
function prepare(
  markdown: string,
  held: (string | { toc: string; attributes: string })[],
  parsesHtml: boolean,
): string {
  const parts = new RegExp(PART);
  let [made, done] = ['', 0];
  for (let found; (found = parts.exec(markdown));) {
    const {
      indent = '',
      element,
      toc,
      marker,
      before = '',
      list,
      extension,
      inner,
      options,
      spaced,
      rule,
    } = found.groups!;
    let text: string | undefined;
    if (element) {
      if (/\t| {4}/.test(indent) && !isInList(markdown, found.index)) continue;
      const start = found.index + indent.length;
      const end = closingTag(markdown, element, start)?.[1];
      const html = markdown.slice(start, end ?? start);
      const isRaw = /^(script|style|pre|figure|svg)$/i.test(element);
      if (!end || /<\w[^<>]*\smarkdown=["']?(1|block|span)/.test(html)) continue;
      if (parsesHtml && !isRaw && !/^[^>]*markdown=/.test(html)) text = `${found[0]} markdown="1"`;
      else {
        const rest = /^[ \t]*/.exec(markdown.slice(end, end + 100))![0];
        const goesOn = /[^\n]/.test(markdown[end + rest.length] ?? '');
        text = `${indent}<!--kramdown-${held.push(html.replace(/ markdown=["']?0["']?/, '')) - 1}-->${goesOn ? `\n${indent}` : ''}`;
        // An attribute list on the next line needs the element itself.
        if (/^\s*\n *\{:/.test(markdown.slice(end, end + 20)) && !/\n\s*\n/.test(html)) continue;
        parts.lastIndex = end + rest.length;
      }
    } else if (toc) {
      text = `<!--kramdown-${held.push({ toc: /\d/.test(marker!) ? 'ol' : 'ul', attributes: before + list }) - 1}-->`;
    } else if (extension) text = extension === 'comment' ? '' : `<kramdown-${held.push(inner!) - 1}>`;
    else if (options) {
      text = '';
      if (options.includes('parse_block_html')) parsesHtml = /parse_block_html=["']true/.test(options);
    } else if (spaced) text = `](<${spaced}>)`;
    else if (rule) text = `${rule}\n\n`;
    if (text === undefined) continue;
    made += markdown.slice(done, found.index) + text;
    done = parts.lastIndex;
  }
  return made + markdown.slice(done);
}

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

export interface KramdownOptions {
  toHtml(markdown: string): string;
  /** `undefined` gives headings no ids. */
  headings: HeadingRules | undefined;
  tocLevels: number[];
  parsesHtml: boolean;
  /** Maps the links that are written in Markdown. */
  mapLink(link: string): string;
}

export function kramdown(
  markdown: string,
  { toHtml, headings, tocLevels, parsesHtml, mapLink }: KramdownOptions,
): string {
  const held: Parameters<typeof prepare>[1] = [];
  const body = new Body(withFootnotes(toHtml(prepare(markdown, held, parsesHtml))), headings);
  const html = asRouge(body.withLinks(mapLink));
  return html.replace(HELD, (all, block?: string, inline?: string) => {
    const part = held[Number(block ?? inline)] ?? all;
    if (typeof part === 'string') return part;
    const left = html.match(/<h\d[^>]*\bno_toc\b[^>]*>/g) ?? [];
    const listed = body.headings.filter(
      ({ id, level }) => tocLevels.includes(level) && !left.some((tag) => tag.includes(` id="${escapeHtml(id)}"`)),
    );
    return tocOf(listed, part.toc, part.attributes);
  });
}
