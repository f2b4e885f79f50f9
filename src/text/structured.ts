import type { Schema, State, Type } from 'js-yaml';
import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';
import { lazy } from '../runtime/libraries.js';
import { readDate } from './dates.js';
import { exactly, Scalar, splitParsed } from './parsed.js';
import { lineOf, pastingHint } from './pasted.js';
import { isIndex, type Typed } from './spelling.js';
import { markToml } from './toml-marks.js';
import { failTooDeep, type Value } from './values.js';

// Version 5 takes three times as long over a page's front matter.
const yaml = lazy<typeof import('js-yaml') & { types: Record<'merge' | 'int' | 'float', Type> }>(() =>
  require('js-yaml'),
);
const toml = lazy<typeof import('smol-toml')>(() => require('smol-toml'));
const typedSchema = lazy(() => {
  const { CORE_SCHEMA, Type: YamlType, types } = yaml();
  const numbers = (['int', 'float'] as const).map(
    (name) =>
      new YamlType(`tag:yaml.org,2002:${name}`, {
        kind: 'scalar',
        resolve: (text) => types[name].resolve(text),
        construct: (text: string) => new Scalar(exactly(types[name].construct(text), text), text),
      }),
  );
  return CORE_SCHEMA.extend({ implicit: [...numbers, types.merge] });
});

const rubySchema = lazy(() => {
  const words = new (yaml().Type)('tag:yaml.org,2002:word', {
    kind: 'scalar',
    resolve: (text) => /^(yes|no|on|off)$/i.test(text),
    construct: (text: string) => /^(yes|on)$/i.test(text),
  });
  return typedSchema().extend({ implicit: [words] });
});

/** As Ruby reads it: `yes` and `off` are true and false, and of two equal keys the later wins. */
export const readRubyYaml = (text: string, firstLine = 1): Typed => loadYaml(text, firstLine, rubySchema(), true);

/** `firstLine` is the line of the file on which `text` starts. */
export const readYaml = (text: string, firstLine = 1): Typed => loadYaml(text, firstLine, typedSchema());
export const parseYaml = (text: string, firstLine = 1): Value => readYaml(text, firstLine).value;

/** Every scalar as it was typed: `1.10` stays "1.10". */
export const parseYamlAsText = (text: string, firstLine = 1): Value =>
  loadYaml(text.replace(/!!(int|float|bool|null)\b/g, '!!str'), firstLine, yaml().FAILSAFE_SCHEMA).value;

/** Digits in quotes may be a key, which must keep its place. */
function keepQuotedDigits(event: string, state: State): void {
  const { result } = state;
  if (event === 'close' && typeof result === 'string' && isIndex(result)) state.result = new Scalar(result, result);
}

function loadYaml(text: string, firstLine: number, schema: Schema, json = false): Typed {
  refuseFalseSpaces(text, firstLine);
  const { loadAll, YAMLException } = yaml();
  const budget = text.length + LIMITS.aliasedValues;
  let documents: unknown[];
  try {
    const listener = /\d["'] *:/.test(text) ? keepQuotedDigits : undefined;
    const options = { schema, json, listener, maxDepth: LIMITS.valueDepth + 2, maxTotalMergeKeys: budget };
    documents = loadAll(text, null, options).filter((document) => document !== null);
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const { line = 0, column = 0 } = thrown.mark ?? {};
    if (/depth/i.test(thrown.reason)) failTooDeep(line + firstLine);
    refuseJoinedValue(text, line + 1, firstLine);
    const [problem, hint] = explainYaml(thrown.reason, lineOf(text, text.startsWith('```') ? 1 : line + 1));
    fail('yaml', `broken YAML: ${problem}`, { line: line + firstLine, column: column + 1, hint });
  }
  if (documents.length > 1) {
    fail('yaml', 'the YAML holds several documents', {
      line: firstLine,
      hint: 'Make them one list, or split the file.',
    });
  }
  return splitParsed(documents[0], { budget });
}

/** To YAML a non-breaking space is a letter, so one in place of a space gives other keys, or a fault further on. */
function refuseFalseSpaces(text: string, firstLine: number): void {
  const found = text.includes('\u00a0') && /^(?:[\w-]+:|-)?\u00a0/m.exec(text);
  if (!found) return;
  const { line, column } = positionAt(text, found.index + found[0].length - 1);
  fail('yaml', 'broken YAML: a non-breaking space stands for a space', {
    line: line + firstLine - 1,
    column,
    hint: pastingHint('\u00a0'),
  });
}

/** The parser reads `draft:true` as the start of a long key, and stumbles only on a later line. */
function refuseJoinedValue(text: string, faultLine: number, firstLine: number): void {
  const found = /^([\w-]+):(?=[^\s/])/m.exec(text);
  const at = found && positionAt(text, found.index + found[1]!.length);
  if (!at || at.line > faultLine) return;
  fail('yaml', `broken YAML: no space after "${found[0]}"`, {
    ...at,
    line: at.line + firstLine - 1,
    hint: 'Put a space after the colon.',
  });
}

function explainYaml(reason: string, line: string): [problem: string, hint: string] {
  const [, key, value] = /^\s*([\w-]+):[ \t]+(.*)$/.exec(line) ?? [];
  const quoted = `Put the value in quotes: ${key}: ${JSON.stringify(value?.trim())}`;
  if (reason.includes('duplicated')) return [reason, 'Keep one of the two.'];
  const pasted = pastingHint(line);
  if (pasted) return [reason, pasted];
  if (/^ *\t/.test(line)) return [reason, 'Indent with spaces, not tabs.'];
  if (/^[\w-]+\s*=/.test(line)) return [reason, 'YAML has "key: value". "key = value" is TOML, fenced with +++.'];
  if (value && /^[^"'[{].*:(\s|$)/.test(value)) return ['a value holds a colon', quoted];
  if (value && /^[@`*%&!]/.test(value)) return [reason, quoted];
  return [reason, 'Check the indentation, and that each quote and bracket is closed, here and just above.'];
}

export const parseToml = (text: string, firstLine = 1): Value => readToml(text, firstLine).value;

export function readToml(text: string, firstLine = 1): Typed {
  const { parse, TomlError } = toml();
  refuseUnrealDays(text, firstLine);
  try {
    const read = (source: string) => parse(source, { integersAsBigInt: 'asNeeded', maxDepth: LIMITS.valueDepth + 2 });
    const marked = markToml(text);
    // A fault is reported at its place in the text as it was written.
    if (marked !== text) read(text);
    return splitParsed(read(marked), { readMarked: (scalar) => read(`a=${scalar}`).a });
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    const problem = thrown.message.split('\n')[0]!.replace('Invalid TOML document: ', '');
    if (problem.includes('nested structures')) failTooDeep(thrown.line + firstLine - 1);
    fail('toml', `broken TOML: ${problem}`, {
      line: thrown.line + firstLine - 1,
      column: thrown.column,
      hint: pastingHint(lineOf(text, thrown.line)) ?? 'Each line is key = "value", with text in quotes.',
    });
  }
}

/** The parser would take February 30 for a day in March. */
function refuseUnrealDays(text: string, firstLine: number): void {
  for (const { 1: day = '', index } of text.matchAll(/^[ \t]*[\w."-]+[ \t]*=[ \t]*(\d{4}-\d\d-(?:29|3\d))/gm)) {
    if ('date' in readDate(day)) continue;
    const line = positionAt(text, index).line + firstLine - 1;
    fail('date', `there is no such day as ${day}`, { line, hint: 'Write the day you mean, as year-month-day.' });
  }
}
