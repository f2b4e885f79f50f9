import type { Passage } from '../../markup/passage.js';
import type { BodyHost } from '../../render/body-host.js';

const VALUE = '"(?:[^"\\\\]|\\\\[^])*"|`[^`]*`';
export const TAG = `\\{\\{(?<form>[<%])\\s*(?<closes>/?)\\s*(?<name>[\\w][\\w./-]*?)(?<written>\\s(?:${VALUE}|(?!\\{\\{)[^"\`]){0,5000}?)?(?<alone>/?)\\s*[>%]\\}\\}`;
const ARGUMENT = new RegExp(`(?:([\\w-]+)\\s*=\\s*)?(${VALUE}|[^\\s"\`]+)`, 'g');

/** A list, or with any named argument an object that also has the others by their numbers. */
export function argumentsOf(written = ''): object {
  const named: [string, unknown][] = [];
  const positional: unknown[] = [];
  for (const [, name, text = ''] of written.matchAll(ARGUMENT)) {
    let value: unknown = text === 'true' || text === 'false' ? text === 'true' : text;
    if (text.startsWith('"')) value = text.slice(1, -1).replaceAll('\\"', '"');
    else if (text.startsWith('`')) value = text.slice(1, -1);
    if (name) named.push([name, value]);
    else positional.push(value);
  }
  return named.length === 0 ? positional : Object.fromEntries([...positional.entries(), ...named]);
}

/** For each passage, the closing tags by the offsets of their openings, and the offsets of the tags that seemed to be code. */
const pairsOf = new WeakMap<object, { pairs: Map<number, RegExpExecArray>; inCode: Set<number> }>();

/** The tag that closes the one at an offset. A shortcode need have none. */
export function closingOf(passage: Passage<BodyHost>, offset: number): RegExpExecArray | undefined {
  const known = pairsOf.get(passage);
  // A fence that an earlier shortcode left open is code no longer, once that has been read.
  if (known && !(known.inCode.has(offset) && !passage.regions.codeAt(offset))) return known.pairs.get(offset);
  const [pairs, inCode] = [new Map<number, RegExpExecArray>(), new Set<number>()];
  pairsOf.set(passage, { pairs, inCode });
  const examples = new Set<string>();
  const open = new Map<string, number[]>();
  for (const tag of passage.text.matchAll(new RegExp(TAG, 'g'))) {
    const { name = '', closes, alone } = tag.groups!;
    const code = passage.regions.codeAt(tag.index);
    if (code) inCode.add(tag.index);
    if (alone || code?.type === 'inlineCode') continue;
    // What a shortcode encloses may be indented, or leave a fence open. Only a pair within a fence is an example.
    if (code && /[`~]/.test(passage.text[code.start]!)) {
      const example = `${code.start} ${name}`;
      if (!closes) examples.add(example);
      if (examples.has(example)) continue;
    }
    if (!open.has(name)) open.set(name, []);
    if (closes) pairs.set(open.get(name)!.pop() ?? -1, tag);
    else open.get(name)!.push(tag.index);
  }
  return pairs.get(offset);
}
