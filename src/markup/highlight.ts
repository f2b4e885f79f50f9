import type { HLJSApi, LanguageFn } from 'highlight.js';
import { systemCode } from '../diagnostics/thrown.js';
import { lazy } from '../runtime/libraries.js';
import { textOfHtml } from './html-scan.js';
import { grammarName } from './language-names.js';
import { outsideRawText } from './raw-text.js';
import { kept } from './kept.js';

const core = lazy<HLJSApi>(() => require('highlight.js/lib/core'));

/** Naming the grammars that most sites use puts them in the command's bundle. Any other is loaded from its package. */
const COMMON_GRAMMARS: Record<string, () => LanguageFn> = {
  bash: () => require('highlight.js/lib/languages/bash'),
  css: () => require('highlight.js/lib/languages/css'),
  diff: () => require('highlight.js/lib/languages/diff'),
  graphql: () => require('highlight.js/lib/languages/graphql'),
  ini: () => require('highlight.js/lib/languages/ini'),
  javascript: () => require('highlight.js/lib/languages/javascript'),
  json: () => require('highlight.js/lib/languages/json'),
  markdown: () => require('highlight.js/lib/languages/markdown'),
  python: () => require('highlight.js/lib/languages/python'),
  ruby: () => require('highlight.js/lib/languages/ruby'),
  rust: () => require('highlight.js/lib/languages/rust'),
  shell: () => require('highlight.js/lib/languages/shell'),
  typescript: () => require('highlight.js/lib/languages/typescript'),
  xml: () => require('highlight.js/lib/languages/xml'),
  yaml: () => require('highlight.js/lib/languages/yaml'),
};

const OPENING = '<pre><code class="language-';
const BLOCK = outsideRawText(/<pre><code class="language-([^"<]*)">([^<]*)<\/code><\/pre>/);

// The time that grammars take grows with the square of a line or a gap. Counting, unlike a clock, gives equal builds.
const MOST = { pageChars: 1_000_000, blockChars: 50_000, runChars: 1_000 };
const LONG_RUN = new RegExp(`^.{${MOST.runChars + 1}}|(?<!\\s)\\s{${MOST.runChars + 1}}`, 'm');

/** Colours the code blocks of rendered Markdown. Working on the HTML spares every page a pass over its tree. */
export function highlightBlocks(html: string): string {
  if (!html.includes(OPENING)) return html;
  let allowance = MOST.pageChars;
  return html.replace(BLOCK, (block, info: string | undefined, escaped: string) => {
    const language = info && languageOf(info);
    if (!language) return block;
    const code = textOfHtml(escaped);
    if (code.length > Math.min(allowance, MOST.blockChars) || LONG_RUN.test(code)) return block;
    const grammar = grammarName(language);
    const highlighter = highlighterFor(grammar);
    if (!highlighter) return block;
    allowance -= code.length;
    const value = kept(
      grammar,
      code,
      () => highlighter.highlight(code, { language: grammar, ignoreIllegals: true }).value,
    );
    return `${OPENING}${language}">${value}</code></pre>`;
  });
}

/** The language in `rust,ignore`, `js{1,3}`, `js:app.js` or `{.python}`. */
const languageOf = (info: string) => /^\{?\.?([\w+#][\w+#.-]{0,40})/.exec(info)?.[1]!.toLowerCase();

const highlighters = new Map<string, HLJSApi | undefined>();

/** Each language has its own, since what else is registered changes the result, and pages come in any order. */
function highlighterFor(grammar: string): HLJSApi | undefined {
  if (highlighters.has(grammar)) return highlighters.get(grammar);
  let highlighter: HLJSApi | undefined;
  // An HTTP message's body is in whichever registered language fits best.
  const wanted = new Set(grammar === 'http' ? [grammar, 'json', 'xml'] : [grammar]);
  for (const name of wanted) {
    const definition = loadGrammar(name);
    if (!definition) continue;
    highlighter ??= core().newInstance();
    highlighter.registerLanguage(name, definition);
    for (const inner of embeddedIn(highlighter.getLanguage(name)!)) wanted.add(inner);
  }
  highlighters.set(grammar, highlighter);
  return highlighter;
}

function loadGrammar(name: string): LanguageFn | undefined {
  if (!/^[a-z\d-]+$/.test(name)) return undefined;
  try {
    return Object.hasOwn(COMMON_GRAMMARS, name)
      ? COMMON_GRAMMARS[name]!()
      : require(`highlight.js/lib/languages/${name}`);
  } catch (thrown) {
    if (systemCode(thrown) === 'MODULE_NOT_FOUND') return undefined;
    throw thrown;
  }
}

/** The languages that a grammar hands parts to, as HTML does its scripts. */
function embeddedIn(grammar: object): string[] {
  const names: string[] = [];
  const modes = new Set<{ subLanguage?: string | string[] }>([grammar]);
  for (const mode of modes) {
    if (mode.subLanguage) names.push(...[mode.subLanguage].flat());
    for (const part of Object.values<unknown>(mode)) if (typeof part === 'object' && part !== null) modes.add(part);
  }
  return names;
}
