// Writes a config as a person would: short values on one line, and quotes only where they are needed.

export type ConfigFields = Record<string, unknown>;

const WIDTH = 100;

class Commented {
  readonly comment: string;
  readonly value: unknown;

  constructor(comment: string, value: unknown) {
    this.comment = comment;
    this.value = value;
  }
}

class Imported {
  readonly name: string;
  readonly path: string;

  constructor(name: string, path: string) {
    this.name = name;
    this.path = path;
  }
}

/** A value with a comment above its key, or above it in a list. With no value, both are left out. */
export const commented = (comment: string, value: unknown): unknown =>
  value === undefined ? undefined : new Commented(comment, value);

/** The default export of a module, by its path in the project. */
export const imported = (name: string, path: string): unknown => new Imported(name, path);

/** Undefined for an empty list or object, so that its key is left out. */
export const unlessEmpty = <T extends object>(value: T): T | undefined =>
  Object.values(value).some((item) => item !== undefined) ? value : undefined;

function quoted(text: string): string {
  const json = JSON.stringify(text);
  return text.includes("'") ? json : `'${json.slice(1, -1).replaceAll('\\"', '"')}'`;
}

// A plain "__proto__" key would set the object's prototype.
const keyText = (key: string) =>
  key === '__proto__' ? "['__proto__']" : /^[a-z_$][\w$]*$/i.test(key) ? key : quoted(key);

const commentLines = (comment: string, indent: string) =>
  comment
    .split(/[\n\r\u2028\u2029]/)
    .map((line) => `${indent}// ${line}\n`)
    .join('');

/** `taken` is how much of the first line is used already. */
function print(value: unknown, indent: string, taken: number, imports: Set<string>): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Imported) {
    imports.add(`import ${value.name} from ${quoted(`./${value.path}`)};\n`);
    return value.name;
  }
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]: [string, unknown]) => {
      const label = isList ? '' : `${keyText(key)}: `;
      const [comment, bare] = item instanceof Commented ? [commentLines(item.comment, inner), item.value] : ['', item];
      const text = print(bare, inner, inner.length + label.length, imports);
      return { comment, text: text === key && !isList && bare instanceof Imported ? text : label + text };
    });
  const [open, close] = isList ? '[]' : '{}';
  const gap = isList || items.length === 0 ? '' : ' ';
  const line = `${open}${gap}${items.map(({ text }) => text).join(', ')}${gap}${close}`;
  if (taken + line.length < WIDTH && !line.includes('\n') && items.every(({ comment }) => !comment)) return line;
  return `${open}\n${items.map(({ comment, text }) => `${comment}${inner}${text},\n`).join('')}${indent}${close}`;
}

/** A module that exports `value` by default. It imports no package, so it loads where none is installed. */
export function moduleText(heading: string, value: unknown, type?: string): string {
  const imports = new Set<string>();
  const body = print(value, '', WIDTH, imports);
  const head = [...(type ? [`import type { ${type} } from 'pubmap';\n`] : []), ...imports].join('');
  return `${commentLines(heading, '')}${head}\nexport default ${body}${type ? ` satisfies ${type}` : ''};\n`;
}
