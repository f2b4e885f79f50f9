import { defineConfig } from 'pubmap';

const LANGUAGES = { en: {}, de: { site: { title: 'Beispiel' } }, ar: { site: { title: 'مثال' } } };

export default defineConfig({
  site: {
    title: 'Example',
    icon: '@cdn/icon.svg',
    header: { logo: '@cdn/icon.svg' },
    schemeSwitch: true,
    editUrl: 'https://git.example.org/site/edit/main/',
    lastUpdated: true,
  },
  roots: [
    {
      name: 'www',
      source: 'example-site/www',
      output: 'public/www',
      url: 'https://example.org/',
      taxonomies: ['tags'],
      languages: { ...LANGUAGES, ar: { ...LANGUAGES.ar, taxonomies: [{ key: 'tags', title: 'الوسوم' }] } },
    },
    {
      name: 'docs',
      source: 'example-site/docs',
      output: 'public/www/docs',
      url: 'https://example.org/docs/',
      languages: LANGUAGES,
      neighbours: 'menu',
      search: true,
    },
    {
      name: 'cdn',
      source: 'example-site/assets',
      output: 'public/cdn',
      url: 'https://cdn.example.org/',
      render: false,
      fingerprint: ['**'],
    },
  ],
  markdown: {
    attributes: true,
    callouts: true,
    cjk: true,
    definitions: true,
    diagrams: true,
    emoji: true,
    math: true,
    shortcodes: true,
    snippets: true,
    tabs: true,
    typography: true,
    wikilinks: true,
  },
  templates: ['example-site/templates'],
  data: { paper: 'example-site/data/paper.csv' },
  redirects: { '/manual/': '@docs/index.md' },
  deploy: {
    staging: { 'https://example.org/': 'public/staging/www', 'https://cdn.example.org/': 'public/staging/cdn' },
  },
});
