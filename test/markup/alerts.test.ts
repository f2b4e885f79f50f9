import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/markup/markdown.js';

const alert = (title, inner) =>
  `<div class="markdown-alert markdown-alert-${title.toLowerCase()}"><p class="markdown-alert-title">${title}</p>\n${inner}\n</div>`;

test.each([
  ['> [!NOTE]\n> a *b*', alert('Note', '<p>a <em>b</em></p>')],
  ['> [!tip]  \n> a', alert('Tip', '<p>a</p>')],
  ['> [!IMPORTANT]\n>\n> a', alert('Important', '<p>a</p>')],
  ['> [!WARNING]\n> - a', alert('Warning', '<ul>\n<li>a</li>\n</ul>')],
  ['> [!CAUTION]\n> > a', alert('Caution', '<blockquote>\n<p>a</p>\n</blockquote>')],
  ['> > [!NOTE]\n> > a', `<blockquote>\n${alert('Note', '<p>a</p>')}\n</blockquote>`],
  ['> [!NOTE]\n> <!-- </blockquote> -->', alert('Note', '<!-- </blockquote> -->')],
])('%j is an alert', (markdown, html) => {
  expect(renderMarkdown(markdown)).toBe(`${html}\n`);
});

test.each([
  '> [!NOTE]',
  '> [!NOTE] a',
  '> [!OTHER]\n> a',
  '> a\n> [!NOTE]\n> b',
  '[!NOTE]\na',
  '    > [!NOTE]\n    > a',
])('%j is not', (markdown) => {
  expect(renderMarkdown(markdown)).toMatch(/\[![A-Z]+\]/);
  expect(renderMarkdown(markdown)).not.toContain('div');
});
