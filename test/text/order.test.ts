import { expect, test } from 'vitest';
import { compareNaturally } from '../../src/text/order.js';
import { ROOT, siteWith } from '../support/site.js';

test.each([
  ['1', '2', '03', '10', '99999999999999999999', '100000000000000000000', 'a'],
  ['v1.2', 'v1.9', 'v1.10', 'v2', 'v10'],
  ['Apple', 'apple', 'banana', 'eclair', 'éclair', 'Émile', 'ezra', 'Łódź', 'lyon', 'Øre', 'zoo'],
  ['strasse', 'straße', 'strasze'],
  ['a', 'a/z', 'a b', 'a-c', 'a_d', 'a1', 'ab'],
  ['еда', 'ёж', 'жук', 'иск', 'йод'],
])('a person sorts %s first (%#)', (...sorted) => {
  expect(sorted.toReversed().toSorted(compareNaturally)).toEqual(sorted);
});

test('lists, the menu, terms, data folders and sort_natural are in that order', async () => {
  const site = await siteWith(
    {
      'content/index.md': '---\nlayout: all\n---\n',
      'content/part-10.md': '---\ntitle: ten\ntags: [zoo, v10, École]\n---\n',
      'content/part-2.md': '---\ntitle: two\ntags: [v9, fig]\n---\n',
      'content/step10/a.md': '# a',
      'content/step9/b.md': '# b',
      ...Object.fromEntries(['b10', 'b9', 'C', 'a'].map((name) => [`data/d/${name}.json`, '1'])),
      'templates/all.liquid': `{{ page.children | map: 'title' | join }}|{{ nav | map: 'title' | join }}
{{ root.taxonomies[0].children | map: 'title' | join }}|{% for pair in data.d %}{{ pair[0] }} {% endfor %}
{{ 'z é10 E9 a' | split: ' ' | sort_natural | join }}`,
    },
    { roots: [{ ...ROOT, taxonomies: ['tags'] }] },
  );
  await site.build();
  expect(site.read('public/index.html')).toMatch(
    /^two ten b a.*\|two ten .*Step9 Step10\nÉcole fig v9 v10 zoo\|a b9 b10 C \na E9 é10 z$/,
  );
});
