import { CORE_SCHEMA, FAILSAFE_SCHEMA, loadAll, mergeTag, type Schema, YAMLException } from 'js-yaml';
import { parse, TomlError } from 'smol-toml';
import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../limits.js';
import { toValue, type Value } from './values.js';

const TYPED = CORE_SCHEMA.withTags(mergeTag);

/** `firstLine` is the line of the file on which `text` starts. */
export const parseYaml = (text: string, firstLine = 1): Value => loadYaml(text, firstLine, TYPED);

/** Every scalar as it was typed: `1.10` stays "1.10". */
export const parseYamlAsText = (text: string, firstLine = 1): Value => loadYaml(text, firstLine, FAILSAFE_SCHEMA);

function loadYaml(text: string, firstLine: number, schema: Schema): Value {
  let documents: unknown[];
  try {
    documents = loadAll(text, { schema, maxDepth: LIMITS.valueDepth + 2 }).filter((document) => document !== null);
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const { line = 0, column = 0 } = thrown.mark ?? {};
    const [problem, hint] = explainYaml(thrown.reason, text.split('\n')[line] ?? '');
    fail('yaml', `broken YAML: ${problem}`, { line: line + firstLine, column: column + 1, hint });
  }
  if (documents.length > 1) {
    fail('yaml', 'the YAML holds several documents', {
      line: firstLine,
      hint: 'Make them one list, or split the file.',
    });
  }
  return toValue(documents[0], text.length + LIMITS.aliasedValues);
}

function explainYaml(reason: string, line: string): [problem: string, hint: string] {
  const [, key, value] = /^\s*([\w-]+):[ \t]+(.*)$/.exec(line) ?? [];
  const quoted = `Put the value in quotes: ${key}: ${JSON.stringify(value?.trim())}`;
  if (reason.includes('duplicated')) return [reason, 'Keep one of the two.'];
  if (/depth/i.test(reason)) return [`nested more than ${LIMITS.valueDepth} deep`, 'Flatten the values.'];
  if (/^ *\t/.test(line)) return [reason, 'Indent with spaces, not tabs.'];
  if (/^[\w-]+\s*=/.test(line)) return [reason, 'YAML has "key: value". "key = value" is TOML, fenced with +++.'];
  if (value && /^[^"'[{].*:(\s|$)/.test(value)) return ['a value holds a colon', quoted];
  if (value && /^[@`*%&!]/.test(value)) return [reason, quoted];
  return [reason, 'Check the indentation, and that each quote and bracket is closed, here and just above.'];
}

export function parseToml(text: string, firstLine = 1): Value {
  try {
    return toValue(parse(text, { integersAsBigInt: 'asNeeded', maxDepth: LIMITS.valueDepth + 2 }));
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    const problem = thrown.message.split('\n')[0]!.replace('Invalid TOML document: ', '');
    fail('toml', `broken TOML: ${problem}`, {
      line: thrown.line + firstLine - 1,
      column: thrown.column,
      hint: 'Each line is key = "value", with text in quotes.',
    });
  }
}
