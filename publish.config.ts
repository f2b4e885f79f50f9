import { defineConfig } from 'pubmap';

export default defineConfig({
  site: { title: 'Example', lang: 'en' },
  roots: [
    { name: 'www', source: 'example-site/www', output: 'public/www', url: 'https://example.org/' },
    { name: 'docs', source: 'example-site/docs', output: 'public/www/docs', url: 'https://example.org/docs/' },
    {
      name: 'cdn',
      source: 'example-site/assets',
      output: 'public/cdn',
      url: 'https://cdn.example.org/',
      render: false,
    },
  ],
  redirects: { '/manual/': '@docs/index.md' },
});
