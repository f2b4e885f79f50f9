import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

test('quotes, dashes and ellipses outside code', async () => {
  expect(await htmlOf('"It\'s" -- so... `"a" --b`', {}, { typography: true })).toBe(
    '<p>“It’s” – so… <code>"a" --b</code></p>',
  );
});
