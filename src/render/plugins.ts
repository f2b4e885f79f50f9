import type { Plugin, PluginOutput } from '../config/types.js';
import { fail } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { guardVisitors } from '../markup/visitors.js';

type Filter = NonNullable<Plugin['filters']>[string];

/** The config's plugins, by what they do. */
export class Plugins {
  readonly filters: Map<string, Filter>;
  readonly visitors: readonly object[];
  readonly #transformers: Plugin[];
  readonly #codeDigest: string;

  constructor(
    readonly all: readonly Plugin[],
    codeDigest: string,
  ) {
    this.filters = new Map(all.flatMap(({ filters }) => Object.entries(filters ?? {})));
    this.visitors = all.flatMap(({ name, markdown }) => guardVisitors(name, markdown));
    this.#transformers = all.filter(({ transform }) => transform);
    this.#codeDigest = codeDigest;
  }

  get transforms(): boolean {
    return this.#transformers.length > 0;
  }

  /** Changes when the code behind one kind of hook may have. A site with no such hook depends on no code. */
  version(part: string): string {
    if (part === 'filter-names') return [...this.filters.keys()].sort().join();
    const used = part === 'markdown' ? this.visitors.length > 0 : part !== 'transform' || this.transforms;
    return used ? this.#codeDigest : '';
  }

  async transform(output: PluginOutput): Promise<string> {
    let { content } = output;
    for (const { name, transform } of this.#transformers) {
      let result: unknown;
      try {
        result = await transform!(Object.freeze({ ...output, content }));
      } catch (thrown) {
        fail('plugin', `the plugin "${name}" failed on ${output.path}: ${messageOf(thrown)}`, {
          hint: 'Its "transform" threw.',
        });
      }
      if (typeof result === 'string') content = result;
      else if (result !== undefined) {
        fail('plugin', `the plugin "${name}" returned no text for ${output.path}`, {
          hint: 'A "transform" returns the new content as a string, or nothing to leave it.',
        });
      }
    }
    return content;
  }
}
