import { highlightBlocks } from '../../markup/highlight.js';
import { outsideRawText } from '../../markup/raw-text.js';
import { escapeHtml } from '../../text/escape.js';

// A Jekyll site's stylesheets expect code to be marked up as Rouge does it.

const CLASSES = new Map(
  `keyword:k built_in:nb type:kt literal:kc number:m operator:o punctuation:p property:py regexp:sr string:s subst:si
  symbol:ss char:se variable:nv title:nf title.class_:nc comment:c doctag:cs meta:cp section:gh name:nt attr:na
  attribute:nl bullet:p code:sb emphasis:ge strong:gs link:sx quote:gt selector-tag:nt selector-id:nf selector-class:nc
  selector-attr:o selector-pseudo:nd template-tag:cp template-variable:nv addition:gi deletion:gd`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

const withRougeClasses = (code: string) =>
  code.replace(/<span class="hljs-([\w-]+) ?([\w-]*)[^"]*">/g, (_, name: string, kind: string) => {
    const short = CLASSES.get(`${name}.${kind}`) ?? CLASSES.get(name);
    return short ? `<span class="${short}">` : '<span>';
  });

/** `code` ends with a line end. */
function numbered(code: string): string {
  const numbers = Array.from(code.matchAll(/\n/g), (_, at) => `${at + 1}\n`).join('');
  const gutter = `<td class="rouge-gutter gutter gl"><pre class="lineno">${numbers}</pre></td>`;
  return `<table class="rouge-table"><tbody><tr>${gutter}<td class="rouge-code code"><pre>${code}</pre></td></tr></tbody></table>`;
}

const CODE = outsideRawText(/<pre([^<>]*)><code(?: class="language-([^"]*)")?>([^]*?)<\/code><\/pre>|(<code>)/);

/** Restates the code blocks and spans that Markdown has made. */
export const asRouge = (html: string, numbers: boolean): string =>
  html.replace(CODE, (all, attributes?: string, language = 'plaintext', code?: string, span?: string) => {
    if (span) return '<code class="language-plaintext highlighter-rouge">';
    if (code === undefined) return all;
    // Scripts find their diagrams by the plain form.
    if (/^(mermaid|plantuml|math)$/.test(language)) return all;
    const [own = '', classes = ''] = / class="([^"]*)"/.exec(attributes!) ?? [];
    const outer = `<div class="${`language-${language} ${classes}`.trim()} highlighter-rouge"${attributes!.replace(own, '')}>`;
    return `${outer}<div class="highlight"><pre class="highlight"><code>${numbers ? numbered(withRougeClasses(code)) : withRougeClasses(code)}</code></pre></div></div>`;
  });

/** What the tag `highlight` prints. */
export function highlighted(
  code: string,
  language: string,
  { colours, numbers }: Record<'colours' | 'numbers', boolean>,
): string {
  const name = escapeHtml(language);
  const block = `<pre><code class="language-${name}">${escapeHtml(code)}</code></pre>`;
  let inner = withRougeClasses(colours ? highlightBlocks(block) : block).replace(
    /^<pre><code[^>]*>|<\/code><\/pre>$/g,
    '',
  );
  if (numbers) inner = numbered(`${inner}\n`);
  return `<figure class="highlight"><pre><code class="language-${name.replaceAll('+', '-')}" data-lang="${name}">${inner}</code></pre></figure>`;
}
