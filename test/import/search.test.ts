import { expect, test } from 'vitest';
import { importedSite } from '../support/importing.js';

const PROJECTS = {
  mkdocs: (keys: string) => ({ 'mkdocs.yml': `site_name: A\n${keys}`, 'docs/index.md': 'Text' }),
  vitepress: (keys: string) => ({
    '.vitepress/config.js': `export default { themeConfig: { ${keys} } };`,
    'index.md': 'Text',
  }),
  docusaurus: (keys: string) => ({
    'docusaurus.config.js': `export default { title: 'A', presets: [['classic', { blog: false }]], ${keys} };`,
    'docs/intro.md': 'Text',
  }),
  hugo: (keys: string) => ({ 'hugo.toml': `title = "A"\n${keys}`, 'content/_index.md': '---\ntitle: A\n---\nText' }),
};

test.each([
  ['mkdocs', '', true],
  ['mkdocs', 'plugins: [search]', true],
  ['mkdocs', 'plugins: []', false],
  ['vitepress', "search: { provider: 'local' }", true],
  ['vitepress', '', false],
  ['docusaurus', "themeConfig: { algolia: { appId: 'a' } }", true],
  ['docusaurus', '', false],
  ['hugo', '[outputs]\nhome = ["HTML", "JSON"]', true],
  ['hugo', '[params.search.algolia]\nindex = "a"', true],
  ['hugo', '[params.search]\nenable = false', false],
  ['hugo', '', false],
] as const)('%s with %j has search: %s', async (from, keys, hasSearch) => {
  const { all } = await importedSite(PROJECTS[from](keys));
  expect(all.some((path) => path.endsWith('/assets/search/en/index.json'))).toBe(hasSearch);
});
