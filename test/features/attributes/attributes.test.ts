import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

test.each([
  ['text\n{: .note .info }', '<p class="note info">text</p>'],
  ['{: #first}\ntext', '<p id="first">text</p>'],
  ['> quote\n{.wide title="a<b"}', '<blockquote class="wide" title="a&lt;b"><p>quote</p></blockquote>'],
  ['- a {.x}\n- b\n{.list}', '<ul class="list"><li class="x">a</li><li>b</li></ul>'],
  ['## Title {#own .big}', '<h2 id="own" class="big">Title</h2>'],
  ['## Title\n{: #own}', '<h2 id="own">Title</h2>'],
  ['[a](a.md){.button target=_blank}.', '<p><a href="/a/" class="button" target="_blank">a</a>.</p>'],
  ['![x](a.md){ width="300" }{.round}', '<p><img src="/a/" alt="x" width="300" class="round"></p>'],
  ['[http://a.b](http://a.b){: rel="me"}', '<p><a href="http://a.b" rel="me">http://a.b</a></p>'],
  ['f(x){a=1}', '<p>f(x){a=1}</p>'],
  ['<div class="a" markdown="1">\n  *b*\n</div>', '<div class="a"><p><em>b</em></p></div>'],
  ['<div markdown>\n<p markdown>*b*</p>\n</div>', '<div><p><em>b</em></p></div>'],
  ['<ul>\n    <li markdown="1">*b*</li>\n    <li>*c*</li>\n</ul>', '<ul><li><p><em>b</em></p></li><li>*c*</li></ul>'],
])('%j', async (body, html) => expect((await htmlOf(body)).replace(/>\s+</g, '><')).toBe(html));

const line = (number: number, kind = '') => `<span class="line${kind}" data-line="${number}">`;

test.each([
  'text title="a <b>.txt" linenums="5" hl_lines="2-3"\none\ntwo\nthree',
  '{ .text title="a <b>.txt" linenums="5" hl_lines="2 3" }\none\ntwo\nthree',
  'text:line-numbers=5 {2,3} [a <b>.txt]\none\ntwo\nthree',
  'text:line-numbers=5 [a <b>.txt]\none\ntwo // [!code highlight:2]\nthree',
  'text title="a <b>.txt" showLineNumbers=5\none\n# highlight-start\ntwo\nthree\n# highlight-end',
  'text {linenos=table,hl_lines=[2,"3-3"],linenostart=5,title="a <b>.txt"}\none\ntwo\nthree',
])('each spelling of a code block gives one markup: %j', async (block) => {
  expect(await htmlOf(`\`\`\`${block}\n\`\`\``)).toBe(
    '<figure class="code-block"><figcaption>a &lt;b&gt;.txt</figcaption><pre><code class="language-text">' +
      `${line(5)}one</span>${line(6, ' marked')}two</span>${line(7, ' marked')}three</span></code></pre></figure>`,
  );
});

test('a token that spans lines keeps its colour on each', async () => {
  const html = await htmlOf('- ```js{2}\n  /* a\n  b */\n  ```');
  expect(html).toContain('<span class="line marked"><span class="hljs-comment">b */</span></span>');
});
