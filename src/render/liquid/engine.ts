import { posix } from 'node:path';
import { Liquid, type Template as Node } from 'liquidjs';
import { fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../../diagnostics/limits.js';
import { didYouMean } from '../../diagnostics/nearest.js';
import { positionAt } from '../../diagnostics/position.js';
import { diagnosticsOf } from '../../diagnostics/thrown.js';
import { findBlock, parseBlock } from '../../sources/front-matter.js';
import type { Template } from '../../sources/templates.js';
import type { RenderContext } from '../context.js';
import { QUESTIONS } from '../questions.js';
import { Budget, chargeForLists, contextFor } from './budget.js';
import { dateFilters } from './date-filters.js';
import { fileOf, type Origin, originOf, templateError } from './errors.js';
import { type Filters, htmlFilters, linkFilters } from './filters.js';
import { printFor } from './html.js';
import { listFilters } from './list-filters.js';
import { mathFilters } from './math-filters.js';
import { withExactLiterals } from './numeral.js';
import { pluginFilters } from './plugin-filters.js';
import type { Current } from './rendering.js';
import { runNodes } from './run-nodes.js';
import { registerTags } from './tags.js';

export interface Compiled {
  nodes: Node[];
  /** The layout that its front matter puts it in. */
  layout?: string;
}

/** Liquid, with every template found through the reader, and every fault a `PubmapError`. */
export class Engine {
  readonly #liquid: Liquid;
  readonly #compiled = new Map<Template, Compiled>();
  readonly #context: RenderContext;
  readonly #current: Current;

  constructor(context: RenderContext, current: Current, addedFilters: Filters) {
    this.#context = context;
    this.#current = current;
    const liquid = (this.#liquid = new Liquid({
      outputEscape: (value) => printFor(current.rendering, value),
      strictFilters: true,
      relativeReference: false,
      // Without one, Liquid starts Intl to ask for the machine's.
      locale: 'en',
    }));
    const filters = {
      ...htmlFilters(current),
      ...listFilters,
      ...mathFilters,
      ...linkFilters(current),
      ...addedFilters,
      ...dateFilters(context.snapshot.settings.timezone, () => {
        current.rendering.job.reader.ask(QUESTIONS.clock);
        return context.snapshot.now;
      }),
      ...pluginFilters(context.plugins, () => {
        const { reader, linker } = current.rendering.job;
        reader.ask(QUESTIONS.code, 'filters');
        // A filter may count its calls.
        linker.partialRun?.markUnshareable();
      }),
    };
    for (const [name, filter] of Object.entries(filters)) liquid.registerFilter(name, filter);
    chargeForLists(liquid);
    registerTags(liquid, current);
    Object.assign(liquid.renderer, { renderTemplates: runNodes });
    // Liquid's own cache would hide lookups from the reader.
    const find = (name: string, _sync?: boolean, from?: string) => this.#partial(String(name), from).nodes;
    Object.assign(liquid, { _parsePartialFile: find, _parseLayoutFile: find });
  }

  find(name: string): Compiled | undefined {
    const { job } = this.#current.rendering;
    const template = job.reader.ask(QUESTIONS.template, name);
    if (!template) return undefined;
    job.templates.add(template);
    job.linker.partialRun?.templates.add(template);
    let compiled = this.#compiled.get(template);
    if (!compiled) this.#compiled.set(template, (compiled = this.#compile(template)));
    return compiled;
  }

  parse(text: string, origin: Origin): Node[] {
    // Liquid's parser takes time that grows with the square of the number of tags.
    if (text.length > 4 * LIMITS.templateTags && text.split(/\{[{%]/).length > LIMITS.templateTags) {
      const details = { file: origin.label, line: origin.firstLine, hint: 'Use a loop over data.' };
      fail('limit', `the template has more than ${LIMITS.templateTags} tags`, details);
    }
    try {
      return withExactLiterals(() => this.#liquid.parse(text, fileOf(origin)));
    } catch (thrown) {
      throw templateError(thrown, this.#liquid);
    }
  }

  render(nodes: Node[], globals: object, budget: Budget, variables: object = {}): string {
    try {
      const text: string = this.#liquid.renderSync(nodes, contextFor(this.#liquid, variables, budget, globals));
      if (text.length <= LIMITS.renderedChars) return text;
      fail('limit', `the templates made more than ${megabytes(LIMITS.renderedChars)}`, {
        hint: 'Look for loops in loops.',
      });
    } catch (thrown) {
      throw templateError(thrown, this.#liquid);
    }
  }

  /** Fails, with the nearest name, if there is no such template. */
  require(name: string, file?: string): Compiled {
    const compiled = this.find(name);
    if (compiled) return compiled;
    const names = [...this.#context.snapshot.templates.keys()].map((known) => known.replace(/\.(liquid|html)$/, ''));
    fail('template', `no template named "${name}"`, {
      file,
      hint: didYouMean(name, names) ?? `Create ${name}.liquid in the template folder.`,
    });
  }

  #partial(name: string, from: string | undefined): Compiled {
    return this.require(/^\.\.?\//.test(name) ? posix.join(posix.dirname(originOf(from)?.name ?? ''), name) : name);
  }

  #compile({ text, label, name }: Template): Compiled {
    try {
      const block = findBlock(text);
      const { layout } = block ? parseBlock(text, block, this.#context.site.frontMatterKeys) : {};
      const start = block?.bodyStart ?? 0;
      const nodes = this.parse(text.slice(start), { label, name, firstLine: positionAt(text, start).line });
      return { nodes, layout: typeof layout === 'string' ? layout : undefined };
    } catch (thrown) {
      throw new PubmapError(...diagnosticsOf(thrown, label));
    }
  }
}
