import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import type { Fields } from '../text/values.js';
import { findBlock, parseBlock } from './front-matter.js';
import type { FrontMatterKeys } from './page-fields.js';

const MOST_FAULTS = 20;
const KEY = /^( *)(["']?)([^\s:#-][^:]*)\2:/;
/** Passing over one of these could publish what is hidden. */
const HIDING = /^(draft|published|unlisted|headless)$/i;

/** Empties the lines of a key and its value, so that all others keep their numbers. */
function withoutKey(lines: string[], at: number): void {
  const indent = lines[at]!.search(/\S/);
  const isInside = (line: string) => line.trim() === '' || line.search(/\S/) > indent || line.startsWith('- ', indent);
  do lines[at++] = '';
  while (at < lines.length && isInside(lines[at]!));
}

/** As `parseBlock`, but the last of a repeated key counts and a value of the wrong type is passed over, with a warning. */
export function parseLoosely(text: string, keys: FrontMatterKeys, warnings: Diagnostic[]): Fields {
  const lines = text.slice(0, findBlock(text)!.bodyStart).split('\n');
  for (let faults = 0; ; faults++) {
    const mended = faults === 0 ? text : lines.join('\n');
    const found: Diagnostic[] = [];
    try {
      const fields = parseBlock(mended, findBlock(mended)!, keys, found);
      warnings.push(...found);
      return fields;
    } catch (thrown) {
      const fault = thrown instanceof PubmapError && faults < MOST_FAULTS ? thrown.diagnostics[0] : undefined;
      const at = (fault?.line ?? 0) - 1;
      const [written, , , key = ''] = KEY.exec(lines[at] ?? '') ?? [];
      if (!fault || !written) throw thrown;
      const isRepeat = fault.message.includes('duplicated');
      const isWrongType = fault.code !== 'yaml' && fault.message.startsWith(`"${key}"`) && !HIDING.test(key);
      const dropped = isRepeat ? lines.slice(0, at).findLastIndex((line) => line.startsWith(written)) : at;
      if (dropped === -1 || !(isRepeat || isWrongType)) throw thrown;
      withoutKey(lines, dropped);
      const message = isRepeat ? `"${key}" is repeated, and the last counts` : `${fault.message}, and is passed over`;
      warnings.push({ ...fault, severity: 'warning', message });
    }
  }
}
