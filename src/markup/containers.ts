import { type Passage, startOf } from './passage.js';
import { LINE_START } from './syntax.js';

/** A line such as `::: tip Title`. */
export const colonFence = (names: string): RegExp =>
  new RegExp(`${LINE_START}:{3,}[ \\t]*(?<name>${names})(?=[\\s[{]|$)(?<rest>.*)$`, 'gim');

const ANY_FENCE = new RegExp(`${LINE_START}(?<colons>:{3,})[ \\t]*(?<name>[a-z][\\w-]*(?=[\\s[{]|$).*)?$`, 'gim');

const pairsOf = new WeakMap<object, Map<number, RegExpExecArray>>();

/** The closing line of each container, by the offset of its opening one. */
function pairsIn(passage: Passage<unknown>): Map<number, RegExpExecArray> {
  const pairs = new Map<number, RegExpExecArray>();
  const open: RegExpExecArray[] = [];
  const closings: RegExpExecArray[] = [];
  for (const line of passage.text.matchAll(ANY_FENCE)) {
    if (passage.regions.codeAt(startOf(line))) continue;
    const { name, colons } = line.groups!;
    if (name) open.push(line);
    else if (open.length > 0) {
      // A longer fence also ends the shorter ones that were left open in it.
      const isOuter = (at: number) => open[at]!.groups!.colons!.length <= colons!.length;
      while (open.length > 1 && open.at(-1)!.groups!.colons!.length < colons!.length && isOuter(open.length - 2)) {
        open.pop();
      }
      pairs.set(open.pop()!.index, line);
      closings.push(line);
    }
  }
  // With too few closing lines, VitePress gives the next one to the outer container.
  let next = 0;
  for (const { index, groups } of open) {
    while (closings[next] && closings[next]!.index < index) next++;
    const closing = closings[next];
    if (closing && closing.groups!.colons!.length >= groups!.colons!.length) pairs.set(index, closing);
  }
  return pairs;
}

/** What the container that opens at `found` holds, and where it ends. `undefined` if it is never closed. */
export function colonBody<Host>(
  found: RegExpExecArray,
  passage: Passage<Host>,
): { body: string; end: number } | undefined {
  if (!pairsOf.has(passage)) pairsOf.set(passage, pairsIn(passage as Passage<unknown>));
  const closing = pairsOf.get(passage)!.get(found.index);
  if (!closing) return undefined;
  const body = passage.between(found.index + found[0].length, closing.index - 1, found.index);
  return { body, end: closing.index + closing[0].length };
}

/** The lines below `found` that are indented further, as MkDocs encloses things, and where they end. */
export function indentedBody<Host>(found: RegExpExecArray, passage: Passage<Host>): { body: string; end: number } {
  const { text } = passage;
  const prefix = passage.continuation(found.index).replaceAll('\t', '    ');
  const lines: string[] = [];
  let end = found.index + found[0].length;
  let indent: number | undefined;
  for (let at = end; at < text.length;) {
    const next = text.indexOf('\n', at + 1);
    const line = text
      .slice(at + 1, (at = next === -1 ? text.length : next))
      .replace(/^[\s>]+/, (gap) => gap.replaceAll('\t', '    '));
    if (line.trim() === prefix.trim()) {
      lines.push('');
      continue;
    }
    const own = line.startsWith(prefix) ? line.slice(prefix.length).search(/[^ ]/) : 0;
    if (own < 2) break;
    indent ??= Math.min(own, 4);
    lines.push(line.slice(prefix.length + Math.min(own, indent)));
    end = at;
  }
  return { body: lines.join('\n'), end };
}

/** As `colonBody`. One that is never closed gets a warning, and holds all the rest, as VitePress has it. */
export function colonBodyOrRest<Host>(found: RegExpExecArray, passage: Passage<Host>): { body: string; end: number } {
  const held = colonBody(found, passage);
  if (held) return held;
  passage.warn(found, 'markdown', `"::: ${found.groups!.name}" is never closed`, {
    hint: 'End it with a line of just :::.',
  });
  const { length } = passage.text;
  return { body: passage.between(found.index + found[0].length, length, found.index), end: length };
}

/** A line such as `/// note | Title`, which opens one of PyMdown's blocks. */
export const slashFence = (names: string): RegExp =>
  new RegExp(
    `${LINE_START}(?<slashes>/{3,})[ \\t]*(?<name>${names})[ \\t]*(?:\\|[ \\t]*(?<title>.*?))?[ \\t]*$`,
    'gim',
  );

/** What such a block holds. Its options are the indented lines of YAML at its top. */
export function slashBody<Host>(
  found: RegExpExecArray,
  passage: Passage<Host>,
): { body: string; options: string; end: number } | undefined {
  const start = found.index + found[0].length;
  const closings = new RegExp(`^[ \\t>]*${found.groups!.slashes}[ \\t]*$`, 'gm');
  closings.lastIndex = start;
  for (let closing; (closing = closings.exec(passage.text));) {
    const code = passage.regions.codeAt(closings.lastIndex - 1);
    if (code && /^[`~]/.test(passage.text[code.start]!)) continue;
    const held = passage.between(start, closing.index - 1, found.index);
    const options = /^(?:\n {4}[\w-]+:.*(?:\n {5}.*)*)*/.exec(held)![0];
    return { body: held.slice(options.length), options, end: closings.lastIndex };
  }
  return void passage.chargeSearch();
}
