import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import type { Fields } from '../text/values.js';
import { findBlock, findJsonBlock, parseBlock } from './front-matter.js';
import { type FrontMatterKey, type FrontMatterKeys, keyNamed, WrongValue } from './page-fields.js';

const MOST_FAULTS = 20;
const KEY = /^( *)(["']?)([^\s:#-][^:]*)\2:/;
/** Passing over one of these could publish what is hidden, so it gets the value that hides. */
const HIDING = new Map([
  ['draft', true],
  ['published', false],
]);

/** Empties the lines of a key and its value, so that all others keep their numbers. */
function withoutKey(lines: string[], at: number): void {
  const indent = lines[at]!.search(/\S/);
  const isInside = (line: string) => line.trim() === '' || line.search(/\S/) > indent || line.startsWith('- ', indent);
  do lines[at++] = '';
  while (at < lines.length && isInside(lines[at]!));
}

/** The same keys, but a value of the wrong type for `name` is `null`, or what hides the page. */
function forgiving(keys: FrontMatterKeys, name: string): FrontMatterKeys {
  const key = keys[name]!;
  const read: FrontMatterKey['read'] = (value) =>
    key.read(value) instanceof WrongValue ? (HIDING.get(name) ?? null) : key.read(value);
  return { ...keys, [name]: { ...key, read } };
}

/** As `parseBlock`, but the last of a repeated key counts and a value of the wrong type is passed over, with a warning. */
export function parseLoosely(text: string, known: FrontMatterKeys, warnings: Diagnostic[]): Fields {
  const lines = text.slice(0, (findBlock(text) ?? findJsonBlock(text))!.bodyStart).split('\n');
  const forgiven = new Set<string>();
  for (let [faults, keys] = [0, known]; ; faults++) {
    const mended = faults === 0 ? text : lines.join('\n');
    const found: Diagnostic[] = [];
    try {
      const fields = parseBlock(mended, (findBlock(mended) ?? findJsonBlock(mended))!, keys, found);
      warnings.push(...found);
      for (const name of forgiven) if (fields[name] === null) delete fields[name];
      return fields;
    } catch (thrown) {
      const fault = thrown instanceof PubmapError && faults < MOST_FAULTS ? thrown.diagnostics[0] : undefined;
      if (!fault) throw thrown;
      const name = /^"([^"]+)" /.exec(fault.message)?.[1]?.trim().toLowerCase() ?? '';
      if (keyNamed(keys, name) && !forgiven.has(name)) {
        forgiven.add(name);
        keys = forgiving(keys, name);
        const outcome = HIDING.has(name) ? 'so the page is left out' : 'and is passed over';
        warnings.push({ ...fault, severity: 'warning', message: `${fault.message}, ${outcome}` });
        continue;
      }
      const at = (fault.line ?? 0) - 1;
      const [written, , , key = ''] = (fault.message.includes('duplicated') && KEY.exec(lines[at] ?? '')) || [];
      const dropped = written ? lines.slice(0, at).findLastIndex((line) => line.startsWith(written)) : -1;
      if (dropped === -1) throw thrown;
      withoutKey(lines, dropped);
      warnings.push({ ...fault, severity: 'warning', message: `"${key}" is repeated, and the last counts` });
    }
  }
}
