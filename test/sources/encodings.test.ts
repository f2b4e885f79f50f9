import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';

const SAMPLES = [
  [
    'shift_jis',
    'これは日本語のページです。表示を確認します。',
    '82b182ea82cd93fa967b8cea82cc8379815b835782c582b78142955c8ea682f08a6d944682b582dc82b78142',
  ],
  [
    'gb18030',
    '这是一个中文的页面，我们用它来测试。',
    'd5e2cac7d2bbb8f6d6d0cec4b5c4d2b3c3e6a3acced2c3c7d3c3cbfcc0b4b2e2cad4a1a3',
  ],
  [
    'windows-1251',
    'Это страница на русском языке, и она для проверки.',
    'ddf2ee20f1f2f0e0ede8f6e020ede020f0f3f1f1eaeeec20ffe7fbeae52c20e820eeede020e4ebff20eff0eee2e5f0eae82e',
  ],
  ['euc-kr', '이것은 한국어로 쓴 페이지입니다.', 'c0ccb0cdc0ba20c7d1b1b9beeeb7ce20beb420c6e4c0ccc1f6c0d4b4cfb4d92e'],
];

const saved = (hex: string) =>
  Buffer.concat(
    ['---\r\ntitle: ', hex, '\r\n---\r\nText ', hex].map((part, at) => Buffer.from(part, at % 2 ? 'hex' : 'ascii')),
  );

test.each(SAMPLES)('the warning suggests %s, and with it the page is right', async (encoding, text, hex) => {
  const site = await siteWith({ 'content/a.md': saved(hex), 'content/b.md': text }, { builtInTheme: true });
  const found = (await site.build()).diagnostics.find(({ code }) => code === 'encoding');
  expect(found?.hint).toContain(`encoding: '${encoding}'`);
  site.configure({ builtInTheme: true, roots: [{ ...ROOT, encoding }] });
  expect((await site.build()).diagnostics).toEqual([]);
  expect(site.read('public/a/index.html')).toMatch(new RegExp(`<title>${text}[^]*<p>Text ${text}</p>`));
  expect(site.read('public/b/index.html')).toContain(`<p>${text}</p>`);
});

test('Western text gets no other suggestion', async () => {
  const site = await siteWith({
    'content/a.md': Buffer.from('Die Größe der Bäume ändert sich über die Jahre, und das ist schön für uns.', 'latin1'),
  });
  expect((await site.build()).diagnostics[0]!.hint).not.toContain('looks like');
});

test('bytes that do not fit the encoding, and a copy that keeps its bytes, get a warning', async () => {
  const files = {
    'content/a.md': Buffer.from('ok\n\x82\n', 'latin1'),
    'content/b.html': Buffer.from(SAMPLES[0]![2]!, 'hex'),
  };
  const site = await siteWith(files, { roots: [{ ...ROOT, encoding: 'Shift_JIS' }] });
  expect((await site.build()).diagnostics).toMatchObject([
    { file: 'content/a.md', line: 2, message: expect.stringContaining('nor valid Shift_JIS') },
    { file: 'content/b.html', message: expect.stringContaining('is published') },
  ]);
});

test('tags in one text split at full-width commas, and an item of a list stays whole', async () => {
  const files = {
    'content/a.md': '---\ntags: 日本，中国、韓国\n---\n',
    'content/b.md': '---\ntags: [你好，世界]\n---\n',
  };
  const site = await siteWith(files, { roots: [{ ...ROOT, taxonomies: ['tags'] }] });
  await site.build();
  expect(site.list('public/tags').map((path) => path.split('/')[0])).toEqual([
    'index.html',
    '中国',
    '你好-世界',
    '日本',
    '韓国',
  ]);
});
