import { expect, test } from 'vitest';
import { converted } from '../../support/markdown.js';
import { runCli } from '../../support/cli.js';

const block = (text: string) => `\`\`\`mermaid\n${text}\n\`\`\`\n\n`;
const FLOW = block('flowchart LR\n  A[Write] --> B["<script>x</script>"]');

test('a diagram is SVG with a name and its text, in the page and its feed', async () => {
  const { site, html, diagnostics } = await converted(FLOW + FLOW, { 'content/index.md': '---\nfeed: true\n---\n' });
  expect(diagnostics).toEqual([]);
  expect(html).toMatch(/<svg [^>]*aria-label="flowchart diagram: Write/);
  expect(html).toContain('A[Write] --&gt;');
  expect(html).not.toContain('<script');
  const ids = html.match(/ id="[^"]*"/g)!;
  expect(new Set(ids).size).toBe(ids.length);
  expect(site.read('public/feed.xml')).toContain('&lt;svg');
  expect(await site.build()).toMatchObject({ rendered: 0 });
});

test('a fault is a warning at its line, and the page shows the source', async () => {
  const { html, places } = await converted(FLOW + block('flowchart LR\n  A --> B\n  A --->>['));
  expect(places).toEqual(['diagram content/a.md:9']);
  expect(html).toContain('A ---&gt;&gt;[');
});

test('a Gantt chart does not read the clock', async () => {
  const { site } = await converted(block('gantt\n  dateFormat YYYY-MM-DD\n  Task :2020-01-01, 9000d'));
  const first = site.read('public/a/index.html');
  await runCli(['build', '--force'], { cwd: site.dir });
  expect(site.read('public/a/index.html')).toBe(first);
});
