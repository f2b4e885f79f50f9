import { tests } from 'commonmark-spec';
import { expect, test } from 'vitest';
import { Body, GITHUB_HEADINGS } from '../../src/markup/body.js';
import { renderMarkdown } from '../../src/markup/markdown.js';

const withTabs = (text) => text.replaceAll('→', '\t');
const publish = (markdown) => new Body(renderMarkdown(withTabs(markdown)), GITHUB_HEADINGS).withLinks((link) => link);

// Three differences hold throughout: void elements have no slash, quotes in text are not escaped, and headings get ids.
const inOneSpelling = (html) => html.replace(/(<(?:hr|br|img)\b[^>]*) \/>/g, '$1>').replaceAll('&quot;', '"');
const withoutIds = (html) => html.replace(/(<h[1-6]) id="[^"]*"/g, '$1');

/** The fourth: GFM links a bare URL or mail address, where CommonMark leaves text. */
const AUTOLINKED = {
  602: '<p>&lt;<a href="https://foo.bar/baz">https://foo.bar/baz</a> bim&gt;</p>\n',
  606: '<p>&lt;<a href="mailto:foo+@bar.example.com">foo+@bar.example.com</a>&gt;</p>\n',
  608: '<p>&lt; <a href="https://foo.bar">https://foo.bar</a> &gt;</p>\n',
  611: '<p><a href="https://example.com">https://example.com</a></p>\n',
  612: '<p><a href="mailto:foo@bar.example.com">foo@bar.example.com</a></p>\n',
};

test('the whole specification is here', () => {
  expect(tests).toHaveLength(652);
});

test.each([...new Set(tests.map(({ section }) => section))])('%s', (section) => {
  for (const { number, markdown, html } of tests.filter((example) => example.section === section)) {
    const expected = inOneSpelling(AUTOLINKED[number] ?? withTabs(html));
    expect.soft(inOneSpelling(withoutIds(publish(markdown))), `example ${number}`).toBe(expected);
  }
});

test('a quote in an attribute is escaped', () => {
  expect(publish('![a "b"](c "d \\"e\\"")')).toBe(
    '<p><img src="c" alt="a &quot;b&quot;" title="d &quot;e&quot;"></p>\n',
  );
});
