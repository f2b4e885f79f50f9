import { expect, test, vi } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';

const NUMBERS = [
  '1.10',
  '9.50',
  '2.0',
  '1e3',
  '1E400',
  '-0',
  '0.0000001',
  '1234567890123456789',
  '0.12345678901234567890',
  '42',
];
const yaml = (text: string, body = '') => `---\n${text}\n---\n${body}`;

async function printed(files: Record<string, string>, template: string, front = '') {
  const site = await siteWith({ ...files, 'content/out.txt.liquid': front + template });
  expect((await site.build()).diagnostics).toEqual([]);
  return site.read('public/out.txt');
}

test.each([
  ['json', `{"n": [${NUMBERS}]}`],
  ['json', `// note "\n{"n": [${NUMBERS}, /* 1.0 */ ],}`],
  ['yaml', `n: [${NUMBERS.join(', ')}]`],
  ['toml', `# it's 1.0\ns = """a = 1.0\\""""\nn = [\n${NUMBERS.join(', # [\n')}]`],
])('numbers in %s print as typed (%#)', async (ending, text) => {
  const template = `{{ data.a.n | join: ' ' }}|{% for n in data.a.n %}{{ n | append: ' ' }}{% endfor %}`;
  expect(await printed({ [`data/a.${ending}`]: text }, template)).toBe(`${NUMBERS.join(' ')}|${NUMBERS.join(' ')} `);
});

test.each([
  [yaml('A: 007\nb: { c: [0x1F, +1, .5, .inf] }'), '007 0x1F +1 .5 .inf'],
  [
    '+++\nA = 1_000\nb.c = [0o17, 2024-03-01T10:00:00Z, 2024-03-01 10:00:00, 07:30:00]\n+++\n',
    '1_000 0o17 2024-03-01T10:00:00Z 2024-03-01 10:00:00 07:30:00',
  ],
])('front matter prints as typed (%#)', async (front, expected) => {
  expect(await printed({}, `{{ page.a }} {{ page.b.c | join: ' ' }}`, front)).toBe(expected);
});

test.each([
  ['json', '{"2024": {"b": 1, "2": 1, "1": 1}, "next": {}, "2023" : {}}'],
  ['yaml', `2024: { b: 1, "2": 1, '1': 1 }\nnext: {}\n"2023": {}`],
  ['toml', `[2024]\nb = 1\n"2" = 1\n1 = 1\n[next]\n['2023']`],
])('keys in %s keep their order', async (ending, text) => {
  const template = '{% for pair in data.a %}{{ pair[0] }} {% endfor %}{{ data.a[2024] | json }}';
  expect(await printed({ [`data/a.${ending}`]: text }, template)).toBe('2024 next 2023 {"b":1,"2":1,"1":1}');
});

test.each([
  ['{% if page.v == 1.1 and page.v == "1.10" and page.v < 2 and page.zip > 999 %}yes{% endif %}', 'yes'],
  ['{{ page.v | plus: 1 }} {{ page.id | plus: 1 }} {{ page.list | sum }}', '2.1 1234567890123456790 31.0'],
  ['{{ page.list | sort | join }} / {{ page.list | uniq | size }}', '2.00 9.50 9.50 10 / 3'],
  ['{% if page.id < 1234567890123456790 and page.id != 1234567890123456788 %}yes{% endif %}', 'yes'],
  ['{% case page.month %}{% when 3 %}{{ page.names[page.month] }} {{ page.names[3] }}{% endcase %}', 'March March'],
  ['{{ page.zip | default: 1 }} {{ page.zip | slice: 0, 2 }} {{ page.v | replace: ".", "-" }}', '01234 01 1-10'],
  [
    '{{ page.list | json }} {{ page.zip | json }} {{ page.id | json }}',
    '[10,9.50,2.00,9.50] 1234 "1234567890123456789"',
  ],
  [
    '{% assign all = page.rows | group_by: "v" %}{% for g in all %}{{ g.name }}:{{ g.items.size }} {% endfor %}',
    '1.10:2 1.1:1 ',
  ],
  ['{{ page.rows | where: "v", "1.10" | size }} {{ page.rows | where: "v", page.v | size }}', '2 3'],
  ['{% for n in (1..page.month) limit: page.month %}{{ n }}{% endfor %}', '123'],
])('%s is %s', async (template, expected) => {
  const front = yaml(`v: 1.10\nzip: 01234\nid: 1234567890123456789\nlist: [10, 9.50, 2.00, 9.50]\nmonth: 03
names: { 03: March }\nrows: [{ v: 1.10 }, { v: 1.1 }, { v: 1.10 }]`);
  expect(await printed({}, template, front)).toBe(expected);
});

test('a change of spelling or of order alone rebuilds what shows it', async () => {
  const site = await siteWith({
    'content/a.md': yaml('v: 1.1'),
    'content/b.txt.liquid': '{{ pages | map: "v" | join: "" }}',
    'content/c.txt.liquid': '{{ data.a | json }}',
    'data/a.yaml': '1: [1.1]\n2: 2',
  });
  await site.build();
  site.write('content/a.md', yaml('v: 1.10'));
  site.write('data/a.yaml', '2: 2\n1: [1.10]');
  await site.build();
  expect([site.read('public/b.txt'), site.read('public/c.txt')]).toEqual(['1.10', '{"2":2,"1":[1.10]}']);
  // The facts of a.md now come from the cache.
  site.write('content/b.txt.liquid', 'v{{ pages | map: "v" | join: "" }}');
  await site.build();
  expect(site.read('public/b.txt')).toBe('v1.10');
});

test('an edit to a file that is recorded as a whole rebuilds its readers', async () => {
  const table = (last: string) => `["${'x'.repeat(9_000_000)}", {"n": "${last}"}]`;
  const site = await siteWith({ 'data/in/a.json': table('old'), 'content/a.txt.liquid': '{{ data.in.a.last.n }}' });
  await site.build();
  site.write('data/in/a.json', table('new'));
  await site.build();
  expect(site.read('public/a.txt')).toBe('new');
});

test('pages from data show numbers as typed and in order, at the URLs of their values', async () => {
  const site = await siteWith(
    {
      'data/v.yaml': '2: { n: 1.10 }\n1: { n: 2.0 }',
      'content/v.md': yaml(
        'each: data.v\npermalink: "v/{{ item.n }}/"\ntitle: "v{{ item.n }}"\nliquid: true',
        '{{ item.n }}',
      ),
      'content/toml.md': '+++\ntitle = 3.10\nversions = [3.10]\n+++\n',
      'content/all.txt.liquid':
        '{% for p in pages %}{% if p.item %}{{ p.title }} {{ p.item.n }} {{ p.url }};{% endif %}{% endfor %}',
      'templates/page.liquid': '{{ page.title }} {{ content }}',
      'templates/term.liquid': '{{ page.title }}',
    },
    { roots: [{ ...ROOT, taxonomies: ['versions'] }] },
  );
  await site.build();
  expect(site.read('public/all.txt')).toBe(`v1.10 1.10 ${ROOT.url}v/1.1/;v2.0 2.0 ${ROOT.url}v/2/;`);
  expect(site.read('public/v/1.1/index.html')).toContain('<p>1.10</p>');
  expect(site.read('public/toml/index.html')).toContain('3.10');
  expect(site.read('public/versions/3-1/index.html')).toBe('3.10');
});

test('plugins get plain numbers', async () => {
  const site = await siteWith(
    {
      'content/a.md': yaml('v: 1.10\nliquid: true', '{{ page.v | kind }} {{ data.a | kind }}'),
      'data/a.json': '[2.50]',
    },
    `const seen = (site) => [{ ...site.pages.find((page) => page.v), url: 0, absoluteUrl: 0 }, site.data.a];
    export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'p',
      filters: { kind: (value) => JSON.stringify(value) },
      outputs: { list: (site) => [{ path: 'p.json', params: seen(site) }], make: (params, site) => JSON.stringify([params, seen(site)]) },
    }] };`,
  );
  await site.build();
  expect(site.read('public/a/index.html')).toContain('1.1 [2.5]');
  const seen = [{ title: 'a', url: 0, absoluteUrl: 0, sourcePath: 'a.md', v: 1.1, liquid: true }, [2.5]];
  expect(JSON.parse(site.read('public/p.json'))).toEqual([seen, seen]);
});

test('workers print the same', async ({ onTestFinished }) => {
  vi.stubEnv('PUBMAP_WORKERS', '2');
  onTestFinished(() => void vi.unstubAllEnvs());
  const names = Array.from({ length: 810 }, (_, n) => `p${n}`);
  const site = await siteWith({
    ...Object.fromEntries(names.map((name) => [`content/${name}.md`, yaml('title: T\nv: 1.10')])),
    'data/a.yaml': '2: 2.0\n1: 01',
    'templates/page.liquid': '{{ page.v }}{% for pair in data.a %} {{ pair[1] }}{% endfor %}',
  });
  await site.build();
  expect(new Set(names.map((name) => site.read(`public/${name}/index.html`)))).toEqual(new Set(['1.10 2.0 01']));
});

test.each(['1: a\n"1": b', '1: a\n1: b'])('%j still repeats a key', async (text) => {
  const site = await siteWith({ 'data/a.yaml': text });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'yaml', line: 2 }]);
});

test('the columns of a table keep their order', async () => {
  const template = '{% for cell in data.a[1] %}{{ cell[0] }}={{ cell[1] }} {% endfor %}{{ data.a.first | json }}';
  expect(await printed({ 'data/a.csv': 'name,2024,2023\na,1.0,02\nb,3,4\n' }, template)).toBe(
    'name=b 2024=3 2023=4 {"name":"a","2024":"1.0","2023":"02"}',
  );
});
