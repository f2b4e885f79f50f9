// This manual as a site: "npm run manual" builds it into public/manual/.
import { readFileSync } from 'node:fs';
import { defineConfig } from 'pubmap';

// The menu is the README's table of pages, so that there is one list to keep.
const [, contents = ''] = readFileSync(new URL('README.md', import.meta.url), 'utf8').split('## Manual');
const pages = [...contents.matchAll(/\[([^\]]+)\]\(([^)#]+\.md)\)/g)].map(([, title, link]) => ({ title, link }));

export default defineConfig({
  site: { title: 'Pubmap', lang: 'en' },
  roots: [
    {
      name: 'manual',
      source: '.',
      output: 'public/manual',
      url: '/',
      // It works under any prefix.
      links: 'relative',
      // The pages, and the files that they link to.
      exclude: ['**', '!docs/**', '!{README.md,CONTRIBUTING.md,LICENSE}'],
      defaults: { 'README.md': { listing: false } },
      nav: pages,
      search: true,
    },
  ],
  templates: [],
  manifest: 'public/manual.json',
  cache: '.pubmap/manual',
});
