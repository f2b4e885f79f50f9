import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

test.each([
  ['これは**「大切」**です。', 'これは<strong>「大切」</strong>です。'],
  ['**注意：**这是**`a`**的', '<strong>注意：</strong>这是<strong><code>a</code></strong>的'],
  ['见 https://example.com/a。然后', '见 <a href="https://example.com/a">https://example.com/a</a>。然后'],
  ['日本\n語 a\nb 한\n글 `**「x」**字`', '日本語 a\nb 한\n글 <code>**「x」**字</code>'],
])('%j', async (body, html) => expect(await htmlOf(body)).toBe(`<p>${html}</p>`));
