import { type Context, Liquid, type Template as Node, toValue } from 'liquidjs';
import { fail } from '../../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../../diagnostics/limits.js';
import { chargeForLists, contextFor } from '../../render/liquid/budget.js';
import { fileOf, templateError } from '../../render/liquid/errors.js';
import { stringOf } from '../../render/liquid/html.js';
import { withExactLiterals } from '../../render/liquid/numeral.js';
import { pluginFilters } from '../../render/liquid/plugin-filters.js';
import { runNodes } from '../../render/liquid/run-nodes.js';
import { QUESTIONS } from '../../render/questions.js';
import type { Template } from '../../sources/templates.js';
import { type Fields } from '../../text/values.js';
import { bodyStartOf, readMatter } from './files.js';
import { isHash, jekyllFilters } from './filters.js';
import { restate } from './lax.js';
import { JEKYLL_QUESTIONS as ASK } from './questions.js';
import type { Runner } from './runner.js';
import { registerJekyllTags } from './tags.js';

export interface Compiled {
  nodes: Node[];
  matter: Fields;
  /** For the places of broken links. */
  template: Template;
}

type Operator = (left: unknown, right: unknown, context: Context) => boolean;

/** In Ruby's Liquid a hash has a first pair, and text has no items. Themes tell a hash from a list by `first[0]`. */
function readingAsRuby(context: Context): Context {
  const usual = context.readProperty.bind(context);
  context.readProperty = (holder: unknown, key) => {
    if (typeof holder === 'string' && typeof toValue(key) === 'number') return undefined;
    if (key !== 'first' || !isHash(holder) || Object.hasOwn(holder, key)) return usual(holder as object, key);
    const [name] = Object.keys(holder);
    return name === undefined ? undefined : [name, usual(holder, name)];
  };
  return context;
}

/** Jekyll's Liquid: nothing is escaped, and the layouts and includes are the root's own. */
export class Templates {
  readonly #liquid = new Liquid({ outputEscape: stringOf, strictFilters: true, locale: 'en', templates: {} });
  readonly #compiled = new Map<string, Compiled>();
  readonly #runner: Runner;

  constructor(runner: Runner) {
    this.#runner = runner;
    const liquid = this.#liquid;
    const ofPlugins = pluginFilters(runner.context.plugins, () => runner.ask(QUESTIONS.code, 'filters'));
    for (const [name, filter] of Object.entries({ ...jekyllFilters(runner), ...ofPlugins })) {
      liquid.registerFilter(name, filter);
    }
    chargeForLists(liquid);
    const usual = liquid.options.operators as Record<string, Operator>;
    liquid.options.operators = {
      ...usual,
      '==': (left, right, context) => usual['==']!(left ?? null, right ?? null, context),
      '!=': (left, right, context) => usual['!=']!(left ?? null, right ?? null, context),
      contains(holder, item, context) {
        if ((toValue(item) ?? null) === null) return false;
        return isHash(holder) ? Object.hasOwn(holder, String(item)) : usual.contains!(holder, item, context);
      },
    } satisfies Record<string, Operator>;
    for (const name of ['layout', 'block', 'render']) delete liquid.tags[name];
    registerJekyllTags(liquid, runner);
    Object.assign(liquid.renderer, { renderTemplates: runNodes });
  }

  find(kind: 'layouts' | 'includes', name: string): Compiled | undefined {
    const { job, root, context } = this.#runner;
    const source = job.reader.ask(ASK.file, name, `${kind}/${root.name}`);
    if (!source) return undefined;
    const key = `${source.id} ${source.sha256}`;
    let compiled = this.#compiled.get(key);
    if (!compiled) {
      const { text, unsettled } = job.textOf(source);
      const label = context.site.label(source);
      const start = kind === 'layouts' ? bodyStartOf(text) : 0;
      compiled = {
        nodes: this.parse(text.slice(start), label, text.slice(0, start)),
        matter: start ? readMatter(text, []).value : {},
        template: { name, label, text, digest: source.sha256, builtIn: false, rank: 0 },
      };
      if (!unsettled) this.#compiled.set(key, compiled);
    }
    job.templates.add(compiled.template);
    return compiled;
  }

  /** `above` is what comes before `text` in its file. */
  parse(text: string, label: string, above = ''): Node[] {
    const liquid = this.#liquid;
    const origin = { label, firstLine: above.split('\n').length };
    if (text.length > 4 * LIMITS.templateTags && text.split(/\{[{%]/).length > LIMITS.templateTags) {
      fail('limit', `the template has more than ${LIMITS.templateTags} tags`, {
        file: label,
        hint: 'Use a loop over data.',
      });
    }
    const known = { filter: (name: string) => name in liquid.filters, tag: (name: string) => name in liquid.tags };
    try {
      return withExactLiterals(() => liquid.parse(restate(text, known), fileOf(origin)));
    } catch (thrown) {
      throw templateError(thrown, liquid);
    }
  }

  render(nodes: Node[], globals: object): string {
    try {
      const text = runNodes(nodes, readingAsRuby(contextFor(this.#liquid, {}, this.#runner.budget, globals)));
      if (text.length <= LIMITS.renderedChars) return text;
      fail('limit', `the templates made more than ${megabytes(LIMITS.renderedChars)}`, {
        hint: 'Look for loops in loops.',
      });
    } catch (thrown) {
      throw templateError(thrown, this.#liquid);
    }
  }
}
