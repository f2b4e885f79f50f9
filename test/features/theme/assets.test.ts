import { expect, test } from 'vitest';
import { ROOT, siteWith, type TestSite } from '../../support/site.js';

const assetsOf = (site: TestSite) => site.list('public/assets').map((name) => name.replace(/\.\w{10}\./, '.'));

test('an asset of the templates brings the files that it names, and follows those of the site', async () => {
  const site = await siteWith(
    {
      'templates/page.liquid': `{{ 'css/site.css' | asset_url }} {{ 'app.js' | asset_url }}`,
      'templates/css/site.css': '@import "base.css";\na { b: url(font.woff2) }',
      'templates/css/base.css': '@import "site.css"; a { b: url(../icon.svg#i), url(/cat.png) }',
      'templates/css/font.woff2': '',
      'templates/icon.svg': '<svg/>',
      'templates/app.js': 'import "./lib/b.js"',
      'templates/lib/b.js': '',
      'content/index.md': '',
      'content/cat.png': 'one',
    },
    { roots: [{ ...ROOT, url: 'https://example.org/repo/', fingerprint: ['*.png'] }] },
  );
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'broken-link', file: 'templates/css/site.css', line: 2, hint: expect.stringContaining('in a root') },
  ]);
  expect(assetsOf(site)).toEqual(['app.js', 'b.js', 'base.css', 'icon.svg', 'site.css']);
  const [app, b, base, icon, sheet] = site.list('public/assets');
  const cat = site.list().find((path) => path.startsWith('cat.'));
  expect(site.read(`public/assets/${app}`)).toBe(`import "./${b}"`);
  expect(site.read(`public/assets/${base}`)).toBe(`@import "${sheet}"; a { b: url(${icon}#i), url(/repo/${cat}) }`);

  site.write('content/cat.png', 'two');
  expect(await site.build()).toMatchObject({ rendered: 1, written: 4, removed: 3 });
  expect(await site.build({ force: true })).toMatchObject({ written: 0, removed: 0 });
});

test.each([
  [`{%- comment -%}\n{{ 'old.css' | asset_url }}\n{%- endcomment -%}`],
  [`{% comment %}{% render 'old-head' %}{% endcomment %}`],
  [`{% # echo 'old.css' | asset_url %}`],
  [`{% raw %}{{ 'old.css' | asset_url }}{% endraw %}`],
  [`{% liquid\n  # echo 'old.css' | asset_url\n%}`],
  [`{% liquid\n  comment\n  echo 'old.css' | asset_url\n  endcomment\n%}`],
])('an asset is not published for %j', async (unused) => {
  const site = await siteWith({
    'templates/page.liquid': `${unused}<!-- {{ 'new.css' | asset_url }} -->`,
    'templates/old-head.liquid': `{{ 'old.css' | asset_url }}`,
    'templates/old.css': '',
    'templates/new.css': '',
    'content/index.md': '',
  });
  expect((await site.build()).diagnostics).toEqual([]);
  expect(assetsOf(site)).toEqual(['new.css']);
});
