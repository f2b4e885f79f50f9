import type { Expansion } from '../../markup/expansion.js';
import { textOfHtml } from '../../markup/html-scan.js';
import { startOf } from '../../markup/passage.js';
import { LINE_START, MARK, packed, unpacked } from '../../markup/syntax.js';
import type { BodyHost, SyntaxRule } from '../../render/body-host.js';
import { escapeHtml } from '../../text/escape.js';
import { type Attributes, withAttributes } from './lists.js';

interface Options {
  title?: string | undefined;
  /** The number of the first line, if lines are numbered. */
  first?: number | undefined;
  /** Ranges of lines, counted from 1. */
  marked: [number, number][];
  attributes: Attributes;
}

const OPTION =
  /(?<key>[a-z_][\w-]*)(?:\s*=\s*(?<value>"[^"]*"|'[^']*'|\[[^\]]*\]|\d[\d -]*(?![^\s,}])|[^\s,}]+))?|\{(?<ranges>[\d ,-]+)\}|\[(?<label>.*)\]|(?<sign>[.#])(?<name>[a-z_][\w-]*)/gi;

const rangesIn = (text: string) =>
  Array.from(text.matchAll(/(\d+)(?:-(\d+))?/g), ([, from, to]): [number, number] => [
    Number(from),
    Number(to ?? from),
  ]);

/** Reads what follows the language, in the spelling of MkDocs, VitePress, Docusaurus or Hugo. */
function parseOptions(info: string): Options {
  const options: Options = { marked: [], attributes: [] };
  let start: number | undefined;
  for (const { groups } of info.matchAll(OPTION)) {
    const { key = '', ranges, label, sign, name } = groups!;
    const value = groups!.value?.replace(/^(["'])(.*)\1$/, '$2');
    if (ranges ?? key === 'hl_lines') options.marked.push(...rangesIn(ranges ?? value ?? ''));
    else if (label ?? /^(title|file|filename)$/.test(key)) options.title = label ?? value;
    else if (sign) options.attributes.push([sign === '.' ? 'class' : 'id', name!]);
    else if (/^linenostart$/i.test(key)) start = parseInt(value ?? '');
    else if (/^(linenums|linenos|line-numbers|showLineNumbers)$/i.test(key) && value !== 'false') {
      options.first = /^\d/.test(value ?? '') ? parseInt(value!) : 1;
    }
  }
  if (options.first !== undefined && Number.isInteger(start)) options.first = start;
  return options;
}

/** The parser keeps only a block's language, so the rest goes ahead of it in a comment. */
export const codeOptions: SyntaxRule = {
  signs: ['```', '~~~'],
  pattern: new RegExp(
    `${LINE_START}(?<fence>\`{3,}|~{3,})(?<info>[^\`\\n[{=:]*(?:[[{=:]|showLineNumbers)[^\`\\n]*)$`,
    'gm',
  ),
  within: 'code-too',
  read(found, passage) {
    if (passage.regions.codeAt(startOf(found))?.start !== startOf(found)) return undefined;
    const { fence, info = '' } = found.groups!;
    const [, brace = '', language = '', rest = ''] = /^\s*(?:(\{\s*)\.(?=\w))?([\w+#.-]+(?![\w+#.=-]))?(.*)$/.exec(
      info,
    )!;
    const options = parseOptions(
      brace +
        (/^:\S*\.\w+/.test(rest) ? rest.replace(/^:(\S+)/, 'title=$1') : textOfHtml(rest.replaceAll('<', '&lt;'))),
    );
    return { text: passage.spliced(found.index, `<!--${MARK}-code:${packed(options)}-->\n${fence}${language}`) };
  },
};

const BLOCK = new RegExp(
  `(?:<!--${MARK}-code:(\\w+)-->\\n)?<pre><code(?: class="language-([^"<]*)")?>([^<]*)</code></pre>`,
  'g',
);
const COMMENT = '(?:\\{?/\\*|//|#|--|&lt;!--|;|%)';
const COMMENT_END = '(?:\\*/\\}?|--&gt;)?';
const LINE_MARK = new RegExp(
  ` ?${COMMENT} *\\[!code (highlight|hl|focus|warning|error|\\+\\+|--)(?::(\\d+))?\\] *${COMMENT_END}`,
);
const MARK_LINE = new RegExp(`^\\s*${COMMENT} *highlight-(next-line|start|end) *${COMMENT_END}\\s*$`);
const CHANGES: Record<string, string> = { '++': 'added', '--': 'removed' };

/** Takes out the comments by which VitePress and Docusaurus mark lines, and gives each line's class. */
function readMarks(written: string[]): { lines: string[]; classes: string[] } {
  const [lines, classes]: [string[], string[]] = [[], []];
  let [kind, left] = ['', 0];
  for (const line of written) {
    const edge = MARK_LINE.exec(line)?.[1];
    const mark = LINE_MARK.exec(line);
    if (edge) [kind, left] = ['marked', edge === 'start' ? Infinity : edge === 'end' ? 0 : 1];
    else if (mark) [kind, left] = [CHANGES[mark[1]!] ?? 'marked', Number(mark[2] ?? 1)];
    const rest = mark ? line.replace(LINE_MARK, '') : line;
    if (edge || (mark && rest.trim() === '')) continue;
    lines.push(rest);
    classes.push(left-- > 0 ? kind : '');
  }
  return { lines, classes };
}

/** The lines of highlighted code, each with the spans that it is in closed at its end and opened again at its start. */
function wholeLines(html: string): string[] {
  const open: string[] = [];
  return html.split('\n').map((line) => {
    const reopened = open.join('');
    for (const tag of line.match(/<\/?span[^>]*>/g) ?? []) {
      if (tag[1] === '/') open.pop();
      else open.push(tag);
    }
    return reopened + line + '</span>'.repeat(open.length);
  });
}

export function decorateCode(html: string, expansion: Expansion<BodyHost>): string {
  if (!html.includes(`${MARK}-code`) && !html.includes('[!code ') && !html.includes('highlight-')) return html;
  return html.replace(BLOCK, (_, data: string | undefined, language: string | undefined, code: string) => {
    const { title, first, marked = [], attributes = [] } = data ? unpacked<Options>(data) : {};
    const written = code.replace(/\n$/, '').split('\n');
    // A block of Markdown may show how such comments are written.
    const { lines, classes } = /^(md|mdx|markdown)$/.test(language ?? '')
      ? { lines: written, classes: [] }
      : readMarks(written);
    const opening = `<pre><code${language ? ` class="language-${language}"` : ''}>`;
    let block = `${opening}${code}</code></pre>`;
    const hasLines = first !== undefined || marked.length > 0 || classes.some(Boolean);
    if (hasLines) {
      const coloured = expansion
        .highlight(`${opening}${lines.join('\n')}</code></pre>`)
        .replace(/^<pre><code[^>]*>|<\/code><\/pre>$/g, '');
      const spans = wholeLines(coloured).map((line, at) => {
        const kind = classes[at] || (marked.some(([from, to]) => from <= at + 1 && at < to) ? 'marked' : '');
        return `<span class="line${kind && ` ${kind}`}"${first === undefined ? '' : ` data-line="${first + at}"`}>${line}</span>\n`;
      });
      block = `${opening}${spans.join('')}</code></pre>`;
    }
    if (!title && !hasLines) return withAttributes('<pre>', attributes) + block.slice('<pre>'.length);
    const caption = title ? `<figcaption>${escapeHtml(title)}</figcaption>` : '';
    return `${withAttributes('<figure class="code-block">', attributes)}${caption}${block}</figure>`;
  });
}

/** In a layer, so that a site's own rules win. The colours are the theme's, where it is used. */
export const CODE_STYLES = `@layer code {
  .code-block { margin-inline: 0; }
  .code-block pre { margin: 0; }
  .code-block figcaption {
    padding: 0.45rem 1.25rem; border: 1px solid var(--line, #8886); border-bottom: 0; border-radius: 0.5rem 0.5rem 0 0;
    background: var(--surface, none); font-size: 0.85em; overflow-wrap: anywhere;
  }
  .code-block figcaption + pre { border-start-start-radius: 0; border-start-end-radius: 0; }
  .code-block .line { display: inline-block; min-width: 100%; }
  .code-block .line[data-line]::before {
    content: attr(data-line) / ''; display: inline-block; min-width: 3ch; margin-inline-end: 2ch; color: var(--muted, gray);
    text-align: end;
  }
  .code-block :is(.marked, .added, .removed) {
    --mark: color-mix(in srgb, var(--edge) 9%, transparent); --edge: var(--accent, #48f);
    margin-inline: -1.25rem; padding-inline: 1.25rem; box-sizing: content-box; background: var(--mark);
    box-shadow: inset 3px 0 var(--edge); print-color-adjust: exact;
  }
  .code-block .added { --edge: var(--green, #2a4); }
  .code-block .removed { --edge: var(--red, #d34); text-decoration: line-through; }
}
`;
