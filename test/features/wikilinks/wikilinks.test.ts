import { expect, test } from 'vitest';
import { converted, htmlOf } from '../../support/markdown.js';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';

const FILES = {
  'content/notes/My Page.md': '## Some part',
  'content/far/away/My Page.md': '',
  'content/img/p.png': '',
  'content/guide/index.md': 'Hi',
};

test.each([
  ['[[my page]]', '<p><a href="/notes/My%20Page/">my page</a></p>'],
  [
    '[[away/My Page|a <b>]] [[guide]]',
    '<p><a href="/far/away/My%20Page/">a &lt;b&gt;</a> <a href="/guide/">guide</a></p>',
  ],
  ['[[My Page#Some part|x]]', '<p><a href="/notes/My%20Page/#some-part">x</a></p>'],
  ['![[p.png|300]]', '<p><img src="/img/p.png" alt="p" width="300"></p>'],
  ['![[guide]]', '<p>Hi</p>'],
])('%j', async (body, html) => expect(await htmlOf(body, FILES)).toBe(html));

test('a link is checked at its line, and follows a file that appears', async () => {
  const { site, places } = await converted('\n[[Later]]\n[[My Page#Nope]]', FILES);
  expect(places).toEqual(['broken-link content/a.md:2', 'broken-fragment content/a.md:3']);
  site.write('content/later.md', '');
  await expectSameAsClean(site, await site.build());
  expect(site.read('public/a/index.html')).toContain('href="/later/"');
});
