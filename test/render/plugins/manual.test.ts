import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.js';
import { siteWith } from '../../support/site.js';

test('the examples in the manual work as they stand', async () => {
  const manual = fs.readFileSync(new URL('../../../docs/plugins.md', import.meta.url), 'utf8');
  const modules = [...manual.matchAll(/```ts\n\/\/ (\S+)\n([^]*?)```/g)].map(([, name, code]) => [name, code]);
  const site = await siteWith({
    ...Object.fromEntries(modules),
    'templates/page.liquid': `${/```liquid\n([^]*?)```/.exec(manual)[1]}{{ content }}`,
    'content/index.md': `${'word '.repeat(600)}\n\n\`\`\`mermaid\na <--> b\n\`\`\`\n`,
    'content/site.css': 'a {}',
    'cards/frame.txt': 'Card of',
  });
  expect(await runCli(['build', '--strict'], { cwd: site.dir })).toMatchObject({ status: 0 });
  expect(site.read('public/index.html')).toMatch(/^3 min\n[^]*<pre class="mermaid">a &lt;--> b<\/pre>/);
  expect(site.read('public/site.css')).toBe('/* CC BY 4.0 */\na {}');
  expect(site.read('public/cards/Home.txt')).toBe('Card of Home');
  site.expectManifestMatchesDisk();
});
