import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

test('lists and abbreviations', async () => {
  expect(await htmlOf('HTML\n: Not `HTML` or HTML5\n\n*[HTML]: A "language"')).toBe(
    '<dl><dt><abbr title="A &quot;language&quot;">HTML</abbr></dt><dd>Not <code>HTML</code> or HTML5</dd></dl>',
  );
});
