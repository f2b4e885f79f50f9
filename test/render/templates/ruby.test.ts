import { spawnSync } from 'node:child_process';
import { expect, test, type TestContext } from 'vitest';
import { siteWith } from '../../support/site.js';
import { needTool } from '../../support/tools.js';

const RUBY = `
  require 'json'
  require 'liquid'
  input = JSON.parse(STDIN.read.force_encoding('UTF-8'))
  puts JSON.generate(input['templates'].map { |text| Liquid::Template.parse(text).render!('data' => { 'v' => input['data'] }) })`;

const hasRuby = spawnSync('ruby', ['-e', "require 'liquid'"]).status === 0;

const DATA = {
  words: ['pear', 'Apple', 'fig', 'apple', 'fig'],
  numbers: [10, 9, 100, 2.5],
  gaps: [3, null, 1],
  nested: [1, [2, [3]], 4],
  none: [],
  nothing: {},
  pair: { b: 1, a: 2 },
  missing: null,
  rows: [
    { name: 'b', size: 2, kind: 'x', on: true },
    { name: 'a', size: 10, kind: 'y', on: false },
    { name: 'c', size: 1, kind: 'x', note: 'n' },
    { name: 'b', size: 2, kind: 'x', on: true },
  ],
};

/** Renders each template here and in Ruby, and expects the same text. */
async function expectAsRuby(skip: TestContext['skip'], templates: string[], timezone = 'UTC') {
  needTool(skip, 'ruby-liquid', hasRuby);
  const ruby = spawnSync('ruby', ['-Eutf-8', '-e', RUBY], {
    input: JSON.stringify({ templates, data: DATA }),
    env: { ...process.env, TZ: timezone },
    encoding: 'utf8',
  });
  expect(ruby.stderr).toBe('');
  const files = { 'content/all.txt.liquid': templates.join('␞'), 'data/v.json': JSON.stringify(DATA) };
  const site = await siteWith(files, { timezone });
  expect((await site.build()).diagnostics).toEqual([]);
  const ours = site.read('public/all.txt').split('␞');
  // The manual names these two differences: there is no -0.0, and no exponent in a small number.
  const theirs = JSON.parse(ruby.stdout).map((text) =>
    text === '-0.0' ? '0.0' : /^\d\.\d+e-0\d$/.test(text) ? `${+text}` : text,
  );
  const results = templates.map((template, at) => [template, ours[at], theirs[at]]);
  expect(results.filter(([, a, b]) => a !== b).map((parts) => parts.join('  '))).toEqual([]);
}

const each = (values: string[], filters: string[]) =>
  values.flatMap((value) => filters.map((filter) => `{{ ${value} | ${filter} }}`));
const parts = (text: string) => text.trim().split(/\s*[;\n]\s*/);

test('arithmetic', ({ skip }) => {
  const numbers = parts(`7; -7; 2; 2.0; 0.1; 0.2; 1.005; -2.5; 19.99; 1250; '3'; '9.50'; '12px'`);
  const values = [...numbers, '0', 'nil', `'a'`, 'true', 'data.v.none'];
  const binary = parts('plus; minus; times; divided_by; modulo; at_least; at_most');
  const unary = parts(`abs; ceil; floor; round; round: 1; round: 2; round: 5; round: 0; plus: nil`);
  return expectAsRuby(skip, [
    ...each(values, [...unary, ...binary.flatMap((name) => numbers.map((number) => `${name}: ${number}`))]),
    ...each(['1234567890123456789'], parts('plus: 1; times: 10; divided_by: 7; modulo: 10; abs; round: -2')),
    '{% assign half = 2.0 %}{{ 7 | divided_by: half }} {{ 7 | times: 1.0 | divided_by: 2 }} {{ 1.50 }} {{ 3.0 }}',
  ]);
});

test('text', ({ skip }) => {
  const values = [
    `'Ground control to Major Tom.'`,
    `'  a  b\t'`,
    `'élan VITAL ßx'`,
    `'😀 a😀b'`,
    `'\u00a0a\u00a0b c\u00a0'`,
  ];
  const filters = parts(`
    upcase; downcase; capitalize; strip; lstrip; rstrip; strip_newlines; url_encode; url_encode | url_decode
    base64_encode; base64_url_safe_encode; base64_url_safe_encode | base64_url_safe_decode; escape; h; escape_once
    append: 1; prepend: 2.0; append: nil; remove: 'a'; remove_first: 'o'; remove_last: 'o'; replace: 'o', '$&'
    replace: 'a'; replace_first: 'o', 0; replace_last: 'o', '0'; default: 'none'
    slice: 1; slice: -3, 2; slice: 2, 100; slice: 100; slice: '1', '2'; truncate: 10; truncate: 2; truncate: '4', ''
    truncatewords: 3; truncatewords: 0; truncatewords: '1', '…'; split: ' ' | join: '|'; split: '' | join: '|'
    split: 'o' | size`);
  return expectAsRuby(skip, each([...values, `''`, 'nil', '1024', '2.0', `"it's (a) <b>&c?>>!"`], filters));
});

test('lists', ({ skip }) => {
  const joined = (filters: string) => parts(filters).map((filter) => `${filter} | join: ','`);
  const lists = parts('words; numbers; gaps; none; missing').map((name) => `data.v.${name}`);
  const onRows = `sort: 'size'; sort: 'name'; sort_natural: 'name'; uniq; uniq: 'kind'; compact: 'note'; where: 'on'
    where: 'kind', 'x'; where: 'on', false; where: 'size', 2.0; reverse; slice: 1, 2`;
  return expectAsRuby(skip, [
    ...each(lists, [
      ...joined(`sort; reverse; uniq; compact; concat: data.v.words; default: 'x'`),
      'first',
      'last',
      'size',
      'join',
    ]),
    ...each(
      ['data.v.rows'],
      parts(onRows).map((filter) => `${filter} | map: 'name' | join`),
    ),
    ...each(['data.v.nested'], ['join', 'size']),
    ...each(['data.v.pair'], ['first | join', 'size']),
    ...each(['data.v.nothing', 'false', '0'], [`default: 'x'`, `default: 'x', allow_false: true`]),
    ...parts(
      `data.v.missing < 1; data.v.missing >= 0; 2.0 == 2; 2.0 > 1; data.v.numbers contains 10.0; 2.0 == empty; 2.0 == nil`,
    ).map((condition) => `{% if ${condition} %}yes{% else %}no{% endif %}`),
  ]);
});

test.for(['UTC', 'Europe/Berlin', 'America/New_York', 'Asia/Kolkata', 'Asia/Tokyo', 'America/Sao_Paulo'])(
  'dates in %s',
  (zone, { skip }) => {
    const dates = parts(
      `'2024-12-30'; '2021-01-03 00:05:09'; '2024-07-04 12:00:00.250'; 'March 1, 2024 23:59'; 1709287200`,
    );
    const formats = [...'aAbBcCdDeFgGhHIjklmMnpPrRsStTuUvVwWxXyYZ%'].map((letter) =>
      ['', '-', '_', '0', '^', '#', '10', '_5', '012'].map((flags) => `%${flags}${letter}`).join('|'),
    );
    formats.push('%z %:z %::z', '%L %N %3N %6N %1L', '%Ey %Od %i %:d 100%%', '');
    return expectAsRuby(
      skip,
      each(
        [...dates, `'soon'`, 'nil'],
        formats.map((format) => `date: '${format}'`),
      ),
      zone,
    );
  },
);
