// Tries each row of docs/limits.md under a heap of 2 GB: just below the limit, where the site must build, and at ten
// times the limit, where it must be refused. Usage: node bench/limits.mjs [PART-OF-NAME…]
import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { formatMb, formatMs } from './measure.mjs';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const MB = 2 ** 20;
/** Reports the peak memory and processor time of the process, where `time` may not be installed. */
const PEAK = `data:text/javascript,process.on('exit',()=>console.error('used',process.resourceUsage().maxRSS,process.cpuUsage().user))`;

const times = (count, make) => Array.from({ length: Math.floor(count) }, (_, n) => make(n)).join('');
const fill = (unit, size) => unit.repeat(size / unit.length);
const page = (text) => ({ 'content/a.md': text });
const matter = (text) => page(`---\n${text}\n---\n`);
const withCallouts = (text) => ({
  ...page(text),
  'publish.config.ts': `export default { markdown: { callouts: true }, roots: [{ source: 'content', output: 'public', url: '/' }] }`,
});
const liquid = (text) => ({ 'content/a.txt.liquid': text });
const data = (ending, text) => ({
  [`data/a.${ending}`]: text,
  ...liquid('{{ data.a.size }} {{ data.a.last | json }}'),
});
const loops = (outer, inner, body) =>
  `{% assign list = (1..${inner}) %}{% for i in (1..${Math.floor(outer)}) %}${body}{% endfor %}`;

/** A row whose limit is a file's size. Past the limit, the file is not read, so it needs no content. */
const sized = (name, limit, make) => [name, limit, (size) => (size <= limit ? make(size) : grown(make(1000), size))];
const grown = (files, size) => ({ ...files, [Object.keys(files)[0]]: size });

const PROSE = 'Some *text* with a [link](https://example.com/) and `code` in it, as a page would have.\n\n';
const ROW = '1234567,A product with a name,"Red, large",19.50,2024-03-01,yes,https://example.com/p/1\n';

/** The name, the limit, and the files for a given amount. */
const ROWS = [
  sized('page: prose', 16 * MB, (n) => page(fill(PROSE, n))),
  sized('page: list items', 16 * MB, (n) => page(fill('- an item\n', n))),
  sized('page: headings', 16 * MB, (n) => page(fill('## Heading\n\nSome text below it.\n\n', n))),
  ['front matter', 262_144, (n) => matter(`a: [${fill('1.0,', n)}]`)],
  sized('CSV size', 100 * MB, (n) => data('csv', `a,b,c,d,e,f,g\n${fill(ROW, n)}`)),
  sized('CSV size: every row shown', 100 * MB, (n) => ({
    ...data('csv', `a,b,c,d,e,f,g\n${fill(ROW, n)}`),
    ...liquid('{% for row in data.a %}{{ row.a }} {{ row.b }} {{ row.d }}\n{% endfor %}'),
  })),
  sized('JSON size', 100 * MB, (n) =>
    data(
      'json',
      `[${fill('{"name":"A product with a name","price":19.50,"url":"https://example.com/products/1"},', n)}1]`,
    ),
  ),
  sized('YAML size: rows', 16 * MB, (n) => data('yaml', fill('- name: A product\n  price: 19.50\n', n))),
  sized('YAML size: tiny values', 16 * MB, (n) => data('yaml', `[${fill('{900: 01},', n)}]`)),
  sized('TOML size: rows', 8 * MB, (n) => data('toml', fill('[[a]]\nname = "A product"\nprice = 19.50\n', n))),
  sized('TOML size: tiny tables', 8 * MB, (n) => data('toml', fill('[[a]]\n', n))),
  ['CSV cells: 12 columns', 12e6, (n) => data('csv', `${[...'abcdefghijkl']}\n${fill('ab,,,,,,,,,,,c\n', n * 1.25)}`)],
  [
    'CSV rows: columns of digits',
    3e6,
    (n) => data('csv', `1000,900,800,a\n${(n < 3e6 ? 'ab,ab,ab,ab\n' : 'ab\n').repeat(n)}`),
  ],
  ['JSON values: empty objects', 5e6, (n) => data('json', `[${'{},'.repeat(n / 2)}1]`)],
  ['JSON values: spelled', 5e6, (n) => data('json', `[${'{"2":1.0,"1":1.0},'.repeat(n / 3)}1]`)],
  ['aliases', 100_000, (n) => matter(`a: &a [${'x,'.repeat(999)}]\nb: [${'*a,'.repeat(n / 1000)}]`)],
  ['nesting of values', 64, (n) => matter(`a: ${'['.repeat(n)}${']'.repeat(n)}`)],
  ['quotes on a line', 200, (n) => page(`${'>'.repeat(n)} x`)],
  ['table columns', 500, (n) => page(`${'|a'.repeat(n)}|\n${'|-'.repeat(n)}|\n`)],
  ['padded cells', 1e6, (n) => page(`${'|a'.repeat(100)}|\n${'|-'.repeat(100)}|\n${'x\n'.repeat(n / 100)}`)],
  ['footnote marks', 3000, (n) => page(times(n / 2, (at) => `Text[^${at}]\n\n[^${at}]: Note\n\n`))],
  ['bare links', 200, (n) => page('www.example.com/a,'.repeat(n))],
  ['nesting of callouts', 50, (n) => withCallouts(`${'::: tip\n'.repeat(n)}x\n${':::\n'.repeat(n)}`)],
  ['text in callouts', 64 * MB, (n) => withCallouts('::: tip\nx\n:::\n\n'.repeat(n / 2030))],
  ['template tags', 50_000, (n) => liquid('{{ 1 }} '.repeat(n))],
  ['template output: text', 256 * MB, (n) => liquid(loops(n / MB, 1, 'x'.repeat(MB)))],
  [
    'template output: HTML',
    256 * MB,
    (n) => ({ 'content/a.liquid': loops(n / MB, 1, fill('<p class="a">Some text of a row</p>\n', MB)) }),
  ],
  [
    'nesting of partials',
    64,
    (n) => ({
      ...liquid(`{% render 'p', n: ${Math.floor(n)} %}`),
      'templates/p.liquid': `{% assign m = n | minus: 1 %}{% if m > 0 %}{% render 'p', n: m %}{% endif %}`,
    }),
  ],
  ['steps: loops', 1e7, (n) => liquid(loops(n / 1000, 1000, '{% for j in list %}{% endfor %}'))],
  [
    'steps: conditions',
    1e7,
    (n) => liquid(loops(n / 3000, 1000, '{% for j in list %}{% if j < 0 %}{% endif %}{% endfor %}')),
  ],
  ['steps: where_exp', 1e7, (n) => liquid(loops(n / 500, 1000, `{% assign x = list | where_exp: 'j', 'j < 0' %}`))],
  [
    'allocation: text',
    1e8,
    (n) => liquid(`{% assign s = '${'x'.repeat(100_000)}' %}${loops(n / 100_000, 1, '{% assign t = s | upcase %}')}`),
  ],
  ['allocation: a range', 4e7, (n) => liquid(`{% assign list = (1..${Math.floor(n)}) %}{{ list.size }}`)],
  ['name', 255, (n) => matter(`slug: ${'x'.repeat(n)}`)],
];

function build(files) {
  const dir = fs.mkdtempSync(join(tmpdir(), 'pubmap-limits-'));
  try {
    const config = { roots: [{ source: 'content', output: 'public', url: 'https://example.org/' }] };
    const all = { 'publish.config.ts': `export default ${JSON.stringify(config)}`, ...files };
    for (const [name, content] of Object.entries(all)) {
      fs.outputFileSync(join(dir, name), typeof content === 'string' ? content : '');
      if (typeof content === 'number') fs.truncateSync(join(dir, name), content);
    }
    const start = performance.now();
    const flags = ['--max-old-space-size=2048', '--import', PEAK];
    const { status, signal, stderr } = spawnSync(process.execPath, [...flags, CLI, 'build'], {
      cwd: dir,
      encoding: 'utf8',
      timeout: 180_000,
      killSignal: 'SIGKILL',
      maxBuffer: 2 ** 28,
    });
    const [, kilobytes, microseconds] = /^used (\d+) (\d+)/m.exec(stderr) ?? [];
    const isRefused = status === 1 && /error: .*(\[limit\]|255 bytes)/.test(stderr);
    const outcome =
      status === 0 ? 'builds' : isRefused ? 'refused' : `FAILS (${signal ?? /error.*/.exec(stderr)?.[0]})`;
    return {
      outcome,
      text: `${outcome}, ${formatMs(performance.now() - start)} (${formatMs(microseconds / 1000)} CPU), ${formatMb(kilobytes / 1024)}`,
    };
  } finally {
    fs.removeSync(dir);
  }
}

const wanted = process.argv.slice(2);
console.log('| Limit | At 98% | At ten times |\n| --- | --- | --- |');
for (const [name, limit, make] of ROWS) {
  if (wanted.length > 0 && !wanted.some((part) => name.includes(part))) continue;
  const [below, above] = [build(make(limit * 0.98)), build(make(limit * 10))];
  if (below.outcome !== 'builds' || above.outcome !== 'refused') process.exitCode = 1;
  console.log(`| ${name} | ${below.text} | ${above.text} |`);
}
