// Turns the simplest Go templates into Liquid: text, arguments, the inner text, and conditions on those.

const ACTION = /\{\{(-?)\s*(\/\*[^]*?\*\/|[^]*?)\s*(-?)\}\}/g;
const FILTERS: Record<string, string> = {
  markdownify: ' | markdownify',
  '.Page.RenderString': ' | markdownify',
  lower: ' | downcase',
  upper: ' | upcase',
  safeHTML: '',
  safeURL: '',
  safeCSS: '',
  safeHTMLAttr: '',
  relURL: '',
  absURL: '',
};

class Unsupported extends Error {}

function term(text: string, dot: string | undefined, variables: Set<string>): string {
  const [, position, name] = /^\$?\.Get\s+(?:(\d+)|["`]([\w-]+)["`])$/.exec(text) ?? [];
  if (position) return `args[${position}]`;
  if (name) return /^[a-z]\w*$/i.test(name) && name !== 'size' ? `args.${name}` : `args['${name}']`;
  if (/^\$?\.Inner(Deindent)?$/.test(text)) return 'inner';
  if (/^\$?\.Page\.Title$/.test(text)) return 'page.title';
  if (text === '.' && dot) return dot;
  if (variables.has(text)) return `own_${text.slice(1)}`;
  if (/^("[^"\\{}]*"|\d+|true|false)$/.test(text)) return text;
  throw new Unsupported();
}

function pipeline(text: string, dot: string | undefined, variables: Set<string>): string {
  const one = (written: string) =>
    term(
      written
        .trim()
        .replace(/^\((.*)\)$/, '$1')
        .trim(),
      dot,
      variables,
    );
  const [first = '', ...rest] = text.replace(/^(\w+) (\.Inner|\(.*\))$/, '$2 | $1').split('|');
  const filters = rest.map((written) => {
    const filter = written.trim().replace(/^\$/, '');
    if (filter.startsWith('default ')) return ` | default: ${one(filter.slice('default '.length))}`;
    if (Object.hasOwn(FILTERS, filter)) return FILTERS[filter];
    throw new Unsupported();
  });
  return one(first) + filters.join('');
}

/** The same template in Liquid, or nothing if it does more than that. */
export function liquidOf(source: string): string | undefined {
  if (source.replace(ACTION, '').includes('{%')) return undefined;
  const variables = new Set<string>();
  /** What the dot stands for in each open block. */
  const dots: (string | undefined)[] = [];
  function translate(action: string): string {
    const [, keyword, rest = ''] = /^(if|with|else if|else|end)\b\s*([^]*)$/.exec(action) ?? [];
    const [, variable, value] = /^(\$\w+)\s*:?=\s*([^]*)$/.exec(action) ?? [];
    if (variable) {
      const liquid = pipeline(value!, dots.at(-1), variables);
      variables.add(variable);
      return `% assign own_${variable.slice(1)} = ${liquid} %`;
    }
    if (!keyword) return `{ ${pipeline(action, dots.at(-1), variables)} }`;
    if (keyword !== 'if' && keyword !== 'with') {
      if (dots.length === 0) throw new Unsupported();
      dots.pop();
    }
    if (keyword === 'end') return '% endif %';
    if (keyword === 'else' && rest) throw new Unsupported();
    const test = keyword === 'else' ? '' : pipeline(rest, dots.at(-1), variables);
    if (test.includes('|')) throw new Unsupported();
    dots.push(keyword === 'with' ? test : dots.at(-1));
    // To Liquid, empty text is true.
    return keyword === 'else' ? '% else %' : `% ${keyword === 'else if' ? 'elsif' : 'if'} ${test} != blank %`;
  }
  try {
    const liquid = source.replace(ACTION, (_, before: string, action: string, after: string) => {
      if (action.startsWith('/*') || action.startsWith('$_hugo_config')) return '';
      const tag = translate(action);
      return `{${tag[0]}${before}${tag.slice(1, -1)}${after}${tag.at(-1)}}`;
    });
    return dots.length === 0 ? `${liquid.trim()}\n` : undefined;
  } catch (thrown) {
    if (thrown instanceof Unsupported) return undefined;
    throw thrown;
  }
}
