import { defineConfig } from 'pubmap';

export default defineConfig({
  site: { title: 'Example', lang: 'en' },
  roots: [
    {
      name: 'www',
      source: 'example-site/www',
      output: 'public/www',
      url: 'https://example.org/',
      taxonomies: ['tags'],
    },
    { name: 'docs', source: 'example-site/docs', output: 'public/www/docs', url: 'https://example.org/docs/' },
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
