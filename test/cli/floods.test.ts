import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { siteWith } from '../support/site.js';

test('one fault in many files is printed for the first few, and another fault is not crowded out', async () => {
  const alike = Array.from({ length: 30 }, (_, index) => [`content/p${index}.md`, '---\ndate: soon\n---\n']);
  const site = await siteWith({ ...Object.fromEntries(alike), 'content/z.md': '---\n' });
  const { stderr } = await runCli(['build'], { cwd: site.dir });
  expect(stderr.match(/\[date\]/g)).toHaveLength(20);
  expect(stderr).toMatch(/z\.md.*never closed[^]*10 more errors[^]*31 errors/);
});
