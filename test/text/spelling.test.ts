import fc from 'fast-check';
import { dump } from 'js-yaml';
import { parse, stringify } from 'smol-toml';
import { expect, test } from 'vitest';
import { readJson } from '../../src/text/json.js';
import { readToml, readYaml } from '../../src/text/structured.js';

// Text that looks like the syntax around it, which the marking of numbers and keys must pass over.
const pieces = fc.constantFrom(
  '1',
  '10',
  '1.0',
  '"',
  "'",
  '\\',
  '//',
  '/*',
  '#',
  ',',
  ']',
  '}',
  '=',
  ':',
  ' ',
  '\n',
  'a',
);
const text = fc.array(pieces, { maxLength: 4 }).map((parts) => parts.join(''));
const { fields } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.integer(),
    fc.constantFrom(1.5, 1e-7, true),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('fields'),
  ),
  fields: fc.dictionary(text, tie('value'), { maxKeys: 4, noNullPrototype: true }),
}));

test('keeping the spelling changes no value', () => {
  fc.assert(
    fc.property(fields, (value) => {
      expect(readJson(JSON.stringify(value, null, 1)).value).toEqual(value);
      expect(readYaml(dump(value)).value).toEqual(value);
      expect(readToml(stringify(value)).value).toEqual(parse(stringify(value)));
    }),
    { numRuns: 500 },
  );
});

test.each(['[,]', '[1,,]', '{1.0: 2}', '[01]', '[1.]', '[1 /* a', '[1/**/2]', '{"1" 1.0}', '"a'])(
  '%s is still not JSON',
  (json) => {
    expect(() => readJson(json)).toThrow(/broken JSON/);
  },
);
