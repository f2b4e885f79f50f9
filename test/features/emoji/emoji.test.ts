import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

test('names become signs in text and in a title', async () => {
  const files = { 'templates/page.liquid': '{{ page.title }}|{{ content | strip_html }}' };
  expect(await htmlOf('# :+1: Go\n\n:rocket::tada: :nope: `:tada:` 1:100:2', files)).toBe(
    '👍 Go|👍 Go\n🚀🎉 :nope: :tada: 1:100:2',
  );
});
