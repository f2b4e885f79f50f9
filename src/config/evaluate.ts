import { SourceMap } from 'node:module';
import { ConfigError, type Details, error } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { importModule } from '../runtime/import-module.js';

let evaluations = 0;

/** Runs a config's bundle, afresh each time, and returns its default export. */
export async function evaluateBundle(code: string, file: string): Promise<unknown> {
  const name = `pubmap-config-${++evaluations}`;
  const source = Buffer.from(`${code}\n//# sourceURL=${name}`).toString('base64');
  try {
    return await ((await importModule(`data:text/javascript;base64,${source}`)) as { default?: unknown }).default;
  } catch (thrown) {
    const message = messageOf(thrown).replace(/data:text\/javascript;base64,[\w+/=]+/g, file);
    const details = { file, ...whereThrown(thrown, code, name), hint: 'The config is run as code, and it threw.' };
    throw new ConfigError(error('config-threw', message, details));
  }
}

function whereThrown(thrown: unknown, code: string, name: string): Details {
  const [, line, column] = new RegExp(`${name}:(\\d+):(\\d+)`).exec(String((thrown as Error | null)?.stack)) ?? [];
  const map = /sourceMappingURL=data:application\/json;base64,(.*)\s*$/.exec(code)?.[1];
  if (!line || !column || !map) return {};
  const entry = new SourceMap(JSON.parse(Buffer.from(map, 'base64').toString())).findEntry(+line - 1, +column - 1);
  if (!('originalSource' in entry)) return {};
  return { file: entry.originalSource, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}
