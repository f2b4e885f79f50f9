import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

test('names become signs in text and in a title', async () => {
  const files = { 'templates/page.liquid': '{{ page.title }}|{{ content | strip_html }}' };
  expect(await htmlOf('# :+1: Go\n\n:rocket::tada: :nope: `:tada:` 1:100:2', files)).toBe(
    '👍 Go|👍 Go\n🚀🎉 :nope: :tada: 1:100:2',
  );
});

test('Material’s icons become a sign, their name where nothing else would show, or nothing', async () => {
  const files = { 'templates/page.liquid': '{{ page.title }}|{{ content | strip_html }}' };
  const body = '# :material-cog:{ .lg } Go\n\n:octicons-check-16: [:fontawesome-brands-github:](#) `:material-cog:`';
  expect(await htmlOf(body, files)).toBe('Go| Go\n✓ github :material-cog:');
});
