import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLI, plainEnv, runCli } from '../support/cli.js';
import { siteWith } from '../support/site.js';

test('one fault in many files is printed for the first few, and another fault is not crowded out', async () => {
  const alike = Array.from({ length: 30 }, (_, index) => [`content/p${index}.md`, '---\ndate: soon\n---\n']);
  const site = await siteWith({ ...Object.fromEntries(alike), 'content/z.md': '---\n' });
  const { stderr } = await runCli(['build'], { cwd: site.dir });
  expect(stderr.match(/\[date\]/g)).toHaveLength(20);
  expect(stderr).toMatch(/z\.md.*never closed[^]*10 more errors[^]*31 errors/);
});

test.skipIf(process.platform === 'win32')(
  'in a slow pipe that takes both streams, the summary comes last',
  async () => {
    const pages = Array.from({ length: 8 }, (_, page) => [
      `content/p${page}.md`,
      Array.from({ length: 100 }, (_link, index) => `[x](n${index}.md)\n`).join(''),
    ]);
    const site = await siteWith(Object.fromEntries(pages));
    const script = '"$0" "$1" build 2>&1 | (sleep 2; cat)';
    const printed = execFileSync('sh', ['-c', script, process.execPath, CLI], {
      cwd: site.dir,
      env: plainEnv(),
      encoding: 'utf8',
    });
    expect(printed.trimEnd().split('\n').at(-1)).toMatch(/^Built .* 800 warnings$/);
  },
);
