import { expect, test } from 'vitest';
import { converted, htmlOf } from '../../support/markdown.js';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';

const FILES = {
  'templates/shortcodes/say.liquid': '<b title="{{ args.to }}">{{ args[0] }}{{ inner }}</b>\n',
  'templates/shortcodes/box.liquid': '<div>\n    <hr>\n    {{ inner }}\n</div>',
  'templates/shortcodes/loud.liquid': '**{{ args[0] }}** {{ page.title }}',
  'content/deep/b c.md': '## Part',
  'content/deep/part.md': '---\nbuild: { render: never }\n---\n## Taken\n\n[b](b%20c.md) {{< say x >}}',
  'content/p.png': '',
};

test.each([
  ['a {{< say "<i> *x*" to=`"q"` />}}.', '<p>a <b title="&quot;q&quot;">&lt;i&gt; *x*</b>.</p>'],
  ['{{< say >}}*x*{{< /say >}} {{% say %}}*x*{{% /say %}}', '<p><b title="">*x*</b> <b title=""><em>x</em></b></p>'],
  ['{{% loud "a & b" %}}', '<p><strong>a &amp; b</strong> a</p>'],
  ['{{% box %}}\n- [x][r]\n{{% /box %}}\n\n[r]: a.md', '<div><hr><ul><li><a href="/a/">x</a></li></ul></div>'],
  [
    '{{< box >}}\n  {{% box %}}\n  *x*\n  {{% /box %}}\n{{< /box >}}',
    '<div><hr><div><hr><p><em>x</em></p></div></div>',
  ],
  [
    '{{</* say */>}} `{{%/* say "a" */%}}` `{{< say >}}`',
    '<p>{{&lt; say &gt;}} <code>{{% say "a" %}}</code> <code>{{&lt; say &gt;}}</code></p>',
  ],
  [
    '[b]({{< relref "b c.md#part" >}}) [b]({{< ref "/deep/b c" >}})',
    '<p><a href="/deep/b%20c/#part">b</a> <a href="https://example.org/deep/b%20c/">b</a></p>',
  ],
  [
    '{{< figure src="p.png" alt="P" caption="*c* <b>" >}}',
    '<figure><img src="/p.png" alt="P"><figcaption><em>c</em> &lt;b&gt;</figcaption></figure>',
  ],
  [
    '{{< details summary="More" open=true >}}\n*x*\n{{< /details >}}',
    '<details open><summary>More</summary><p><em>x</em></p></details>',
  ],
  [
    '{{< highlight text >}}\n<a> *b*\n{{< /highlight >}}',
    '<pre><code class="language-text">&lt;a&gt; *b*\n</code></pre>',
  ],
  ['---\nliquid: true\nv: { w: 2 }\n---\n{{ 1 }} {{< param "v.w" >}}', '<p>1 2</p>'],
  ['{{% include "/deep/part" %}}', '<h2 id="taken">Taken</h2><p><a href="/deep/b%20c/">b</a> <b title="">x</b></p>'],
])('%j', async (body, html) => expect((await htmlOf(body, FILES)).replace(/>\s*\n\s*</g, '><')).toBe(html));

test('videos are embedded by their ids', async () => {
  expect(await htmlOf('{{< youtube a"b >}}\n\n{{< vimeo id="12" >}}'.replace('a"b', '`a"b`'))).toMatch(
    /embed\/a%22b".*video\/12\?/,
  );
});

test('an unknown one is a warning at its line, and its text is kept', async () => {
  const { html, places, diagnostics } = await converted('`{{< figur >}}`\n\n{{< figur >}}\n*kept*\n{{< /figur >}}');
  expect(places).toEqual(['shortcode content/a.md:3']);
  expect(diagnostics[0]!.hint).toContain('figure');
  expect(html).toContain('<p><em>kept</em></p>');
});

test('links are checked where they are written', async () => {
  const files = { 'templates/shortcodes/x.liquid': '\n<a href="/gone/">x</a>' };
  const { places } = await converted('{{< x >}}\n\n[a]({{< ref "nope.md" >}})', files);
  expect(places).toEqual(['broken-link content/a.md:3', 'broken-link templates/shortcodes/x.liquid:2']);
});

test('a page that includes itself is an error', async () => {
  expect(await converted('{{% include a.md %}}')).toMatchObject({ ok: false, places: ['include content/a.md:1'] });
});

test('an edit rebuilds exactly the pages that use it', async () => {
  const { site } = await converted('{{< say x >}}', FILES);
  site.write('templates/shortcodes/say.liquid', 'changed');
  const result = await site.build();
  expect(result).toMatchObject({ rendered: 1 });
  await expectSameAsClean(site, result);
});

test('markdownify works in a layout too', async () => {
  expect(await htmlOf('', { 'templates/page.liquid': '{{ "*[a](a.md)*" | markdownify }}' })).toBe(
    '<p><em><a href="/a/">a</a></em></p>',
  );
});

test.each([
  '{{< highlight text >}}\n```\n{{< /highlight >}}',
  '{{< figure src="p.png" >}}\n<br>',
  '{{< box >}}x{{< /box >}}<br>',
])('what follows %j is still Markdown', async (body) =>
  expect(await htmlOf(`${body}\n## After {{< say x >}}`, FILES)).toContain('<h2 id="after-x">'),
);

test('a stray closing tag is reported at its own line alone', async () => {
  const { places } = await converted('{{< say >}}a{{< /say >}}\n\nb\n{{< /say >}}\n\n{{< say >}}c{{< /say >}}', FILES);
  expect(places).toEqual(['shortcode content/a.md:4']);
});

test('a fence that a shortcode leaves open does not part the pairs below it', async () => {
  const html = await htmlOf('{{< say >}}\n```\n{{< /say >}}\n\n{{< say >}}a{{< /say >}}', FILES);
  expect(html).toContain('<b title="">a</b>');
});

test('a page of HTML that runs no Liquid has shortcodes too, and follows their templates', async () => {
  const body = '<ul>\n\n    <li>*a* {{< say b >}} {{</* say */>}}</li></ul>{{% box %}}\n*c*\n{{% /box %}}';
  const { site, places } = await converted('', { ...FILES, 'content/h.html': `---\nliquid: false\n---\n${body}` });
  expect(places).toEqual([]);
  expect(site.read('public/h/index.html')).toMatch(
    /^<ul>\n\n {4}<li>\*a\* <b title="">b<\/b> \{\{< say >\}\}[^]*<em>c<\/em>/,
  );
  site.write('templates/shortcodes/say.liquid', 'changed');
  await site.build();
  expect(site.read('public/h/index.html')).toContain('changed');
});
