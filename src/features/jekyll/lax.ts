// Ruby's Liquid passes over what it cannot read in a tag, and has no escapes in its strings. LiquidJS is strict, so a
// template is first restated as Ruby understands it. Every line keeps its number.

const PIECE = /\{%(-?)\s*(\w*)([^]*?)(-?)%\}|\{\{(-?)([^]*?)(-?)\}\}/g;
const FRAGMENT = `"[^"]*"|'[^']*'|(?:[^\\s,|'"]|"[^"]*"|'[^']*')+`;
const OPERAND = `(?:[^\\s,|'"=!<>]|"[^"]*"|'[^']*')+`;
const COMPARISON = new RegExp(`(${OPERAND})\\s*(?:(==|!=|<>|<=|>=|<|>|contains(?=\\s))\\s*(${OPERAND}))?`);
const ARGUMENT = new RegExp(`[:,]\\s*(?:(\\w+)\\s*:\\s*)?(${FRAGMENT})`, 'g');

/** Nothing equals `blank` in Jekyll, whose strings lack the method behind it. */
const BLANK = '"\ufdd3"';

const quoted = (text: string) => text.replace(/"[^"]*"|'[^']*'/g, (string) => string.replaceAll('\\', '\\\\'));

/** A literal, or a variable without the signs that stray into it, such as braces. */
export function operand(written: string): string {
  if (/^("[^"]*"|'[^']*')$/.test(written)) return quoted(written);
  if (/^(["'])[^]*\1$/.test(written)) return JSON.stringify(written.slice(1, -1));
  if (/^(-?\d+(\.\d+)?|\(\S+\.\.\S+\))$/.test(written)) return written;
  const parts = written.match(/\[(?:[^[\]]|\[[^\]]*\])+\]|[\p{L}\p{N}_-]+\??/gu) ?? ['nil'];
  return quoted(parts.map((part, at) => (at === 0 || part[0] === '[' ? part : `.${part}`)).join(''));
}

const unbraced = (markup: string) => markup.replace(/("[^"]*"|'[^']*')|\{\{|\}\}/g, '$1');

/** A value with its filters. */
function filtered(markup: string, known: (name: string) => boolean): string {
  const [first = '', ...filters] = unbraced(markup).match(/(?:"[^"]*"|'[^']*'|[^|])+/g) ?? [];
  const value = /^\s*\([^()]*\.\.[^()]*\)/.exec(first)?.[0] ?? operand(new RegExp(FRAGMENT).exec(first)?.[0] ?? 'nil');
  const calls = filters.flatMap((filter) => {
    const name = /\w+/.exec(filter)?.[0];
    if (!name) return [];
    if (!known(name)) return `unknown_filter: "${name}"`;
    const values = Array.from(filter.matchAll(ARGUMENT), ([, key, part]) => (key ? `${key}: ` : '') + operand(part!));
    return values.length > 0 ? `${name}: ${values.join(', ')}` : name;
  });
  return [value, ...calls].join(' | ');
}

export function condition(markup: string): string {
  const words = unbraced(markup).match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const parts = [''];
  for (const word of words) {
    if (word === 'and' || word === 'or') parts.push(word, '');
    else parts[parts.length - 1] += `${word} `;
  }
  const side = (written: string) => (written === 'blank' ? BLANK : operand(written));
  const restated = parts.map((part, at) => {
    if (at % 2 === 1) return part;
    const [, left = 'nil', sign, right] = COMPARISON.exec(part) ?? [];
    return sign ? `${side(left)} ${sign === '<>' ? '!=' : sign} ${side(right!)}` : side(left);
  });
  return restated.join(' ');
}

function loop(markup: string): string {
  const [, name, list, rest] =
    /^\s*([\w-]+)\s+in\s+(\([^()]*\)|(?:[^\s,|'"]|"[^"]*"|'[^']*')+)([^]*)$/.exec(unbraced(markup)) ?? [];
  if (!name) return markup;
  const options = Array.from(
    rest!.matchAll(/\b(limit|offset|cols)\s*:\s*([^\s,|]+)/g),
    ([, key, value]) => `${key}: ${operand(value!)}`,
  );
  return [
    name,
    'in',
    list![0] === '(' ? list : operand(list!),
    ...(/^\s*reversed\b/.test(rest!) ? ['reversed'] : []),
    ...options,
  ].join(' ');
}

export interface Known {
  filter(name: string): boolean;
  tag(name: string): boolean;
}

const BARE = /^(else|break|continue|end(if|unless|for|case|capture|tablerow|highlight))$/;

function tagText(name: string, markup: string, known: Known): string {
  if (name === 'if' || name === 'elsif' || name === 'unless') return `${name} ${condition(markup)}`;
  if (name === 'for' || name === 'tablerow') return `${name} ${loop(markup)}`;
  if (name === 'capture') return `capture ${/[\w-]+/.exec(markup)?.[0] ?? ''}`;
  if (name === 'case') return `case ${condition(markup)}`;
  if (name === 'when' || name === 'cycle') return name + quoted(markup).replaceAll('\n', ' ');
  if (BARE.test(name)) return name;
  const [, variable, value] = name === 'assign' ? (/([\w.-]+)\s*=([^]*)/.exec(markup) ?? []) : [];
  if (variable) return `assign ${variable.replaceAll('.', '-')} = ${filtered(value!, known.filter)}`;
  return name === '' || known.tag(name) ? name + markup : `unknown_tag ${name}`;
}

/** Ruby takes any branch after an `else`, and never runs it. Here such branches go into a block that never runs. */
function branchSettler(): (name: string, tag: string) => string {
  const open: ('branches' | 'else' | 'dead' | 'other')[] = [];
  return (name, tag) => {
    if (name === 'if' || name === 'unless') open.push('branches');
    else if (name === 'for' || name === 'case') open.push('other');
    else if (/^end(if|unless|for|case)$/.test(name)) return open.pop() === 'dead' ? `endif %}{% ${tag}` : tag;
    if (name !== 'else' && name !== 'elsif') return tag;
    const state = open.at(-1);
    if (state === 'dead') return 'elsif false';
    if (state === 'else') return ((open[open.length - 1] = 'dead'), 'if false');
    if (state === 'branches' && name === 'else') open[open.length - 1] = 'else';
    return tag;
  };
}

/** The site's URL and base lose their final slash, but not where a name follows with none of its own. */
const beforeName = (output: string, next = '') =>
  /\w/.test(next) ? output.replace(/^\s*site\.((?:base)?url)\s*$/, "site['$1/']") : output;

const linesIn = (text: string) => text.split('\n').length - 1;

/** The end of the `comment` or `raw` block that is open at `from`. Comments nest. */
function blockEnd(template: string, name: string, from: number): RegExpExecArray | undefined {
  const edges = new RegExp(`\\{%-?\\s*(end)?${name}\\b[^%]*?(-?)%\\}`, 'g');
  edges.lastIndex = from;
  for (let depth = 1, edge; (edge = edges.exec(template));) {
    if ((depth += edge[1] ? -1 : name === 'raw' ? 0 : 1) === 0) return edge;
  }
  return undefined;
}

export function restate(template: string, known: Known): string {
  const pieces = new RegExp(PIECE);
  const settled = branchSettler();
  let [made, done] = ['', 0];
  for (let found; (found = pieces.exec(template));) {
    const [all, trimsLeft, name, markup, trimsRight, left, output, right] = found;
    made += template.slice(done, found.index);
    done = pieces.lastIndex;
    const end = name === 'raw' || name === 'comment' ? blockEnd(template, name, done) : undefined;
    if (end) {
      const inner = template.slice(done, end.index);
      done = pieces.lastIndex = end.index + end[0].length;
      const gap = '\n'.repeat(linesIn(template.slice(found.index, done)));
      made +=
        name === 'raw'
          ? `{%${trimsLeft} raw %}${inner}{% endraw %}`
          : `{%${trimsLeft} comment ${gap}%}{% endcomment ${end[2]}%}`;
      continue;
    }
    const inner =
      name === undefined
        ? filtered(beforeName(output!, template[done]), known.filter)
        : settled(name, tagText(name, markup!, known));
    const gap = '\n'.repeat(Math.max(0, linesIn(all) - linesIn(inner)));
    made +=
      name === undefined ? `{{${left} ${inner} ${gap}${right}}}` : `{%${trimsLeft} ${inner} ${gap}${trimsRight}%}`;
  }
  return made + template.slice(done);
}

/** The end tags of the blocks that a cut through a template has left open. */
export function closingsFor(template: string): string {
  const open: string[] = [];
  for (const [, end, name] of template.matchAll(
    /\{%-?\s*(end)?(if|unless|for|case|capture|comment|raw|highlight|tablerow)\b/g,
  )) {
    if (end && open.at(-1) === name) open.pop();
    else if (!end && open.at(-1) !== 'raw') open.push(name!);
  }
  return open.reduce((tags, name) => `\n{% end${name} %}${tags}`, '');
}
