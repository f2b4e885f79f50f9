import { posix } from 'node:path';
import type * as Yaml from 'js-yaml';
import { fail } from '../../diagnostics/diagnostic.js';
import { lazy } from '../../runtime/libraries.js';
import { splitParsed } from '../../text/parsed.js';
import { type Fields, isFields, type Value } from '../../text/values.js';
import { asFields, asList, asText, type Project } from '../project.js';

const yaml = lazy<typeof Yaml & { types: { merge: Yaml.Type } }>(() => require('js-yaml'));

const MAX_VALUES = 1_000_000;

/** `!ENV` gives its default. Any other tag gives its own name, as in `python/name:a.b`, with the `case` that it is given. It is never run. */
const schema = lazy(() => {
  const { CORE_SCHEMA, Type, types } = yaml();
  const construct = (data: unknown, tag = '') => {
    const word = asText(asFields(asFields(data).kwds).case);
    if (tag !== '!ENV') return tag.replace(/^!|^tag:yaml.org,2002:/, '') + (word ? `(case=${word})` : '');
    return Array.isArray(data) && data.length > 1 ? data.at(-1) : null;
  };
  const kinds = ['scalar', 'sequence', 'mapping'] as const;
  const explicit = ['!', 'tag:yaml.org,2002:python/'].flatMap((start) =>
    kinds.map((kind) => new Type(start, { kind, multi: true, construct })),
  );
  return CORE_SCHEMA.extend({ implicit: [types.merge], explicit });
});

function parse(text: string): Fields {
  try {
    // As in Python, the last of a repeated key counts.
    const loaded = yaml().load(text, { schema: schema(), json: true });
    return asFields(splitParsed(loaded, { budget: MAX_VALUES }).value);
  } catch (thrown) {
    if (!(thrown instanceof yaml().YAMLException)) throw thrown;
    fail('yaml', `broken YAML: ${thrown.reason}`, {
      line: thrown.mark.line + 1,
      hint: 'Correct it, and import again.',
    });
  }
}

function merged(base: Fields, own: Fields): Fields {
  const entries = Object.entries(own).map(([key, value]) => {
    const inherited = base[key];
    return [key, isFields(value) && isFields(inherited) ? merged(inherited, value) : value];
  });
  return { ...base, ...Object.fromEntries(entries) };
}

/** mkdocs.yml, with what it inherits. */
export function readConfig(project: Project, file: string, heirs: readonly string[] = []): Fields {
  if (heirs.includes(file)) fail('include', `"${file}" inherits from itself`, { file, hint: 'Remove one INHERIT.' });
  const own = project.parse(file, parse);
  const parent = asText(own.INHERIT);
  return parent ? merged(readConfig(project, posix.join(posix.dirname(file), parent), [...heirs, file]), own) : own;
}

/** Python's YAML has more words for false. */
export const isOff = (value: Value | undefined): boolean => /^(false|no|off)$/i.test(String(value));
export const isOn = (value: Value | undefined): boolean => /^(true|yes|on)$/i.test(String(value));

/** The names and options of `plugins` or `markdown_extensions`, which may be a list or a table. */
export const optionsOf = (listed: Value | undefined): [name: string, options: Fields][] =>
  asList(listed)
    .flatMap((item) => Object.entries(typeof item === 'string' ? { [item]: null } : asFields(item)))
    .map(([name, options]): [string, Fields] => [
      name.replace(/^(material\/|markdown\.extensions\.)/, ''),
      asFields(options),
    ])
    .filter(([, options]) => !isOff(options.enabled));
