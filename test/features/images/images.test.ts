import fs from 'fs-extra';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';
import { spawnCli } from '../../support/cli.js';
import { type Files, ROOT, siteWith } from '../../support/site.js';
import { eventually } from '../../support/watching.js';

const plain = (width: number, height: number, background = '#c33') =>
  sharp({ create: { width, height, channels: 4, background } });
const GPS = { IFD0: { Make: 'Camera' }, IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 3231/100' } };
const XMP =
  '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:GPSLatitude="51,30N"/></rdf:RDF></x:xmpmeta>';
const PHOTO = await plain(1000, 500).withMetadata({ orientation: 6 }).withExifMerge(GPS).jpeg().toBuffer();

const LAYOUT = { 'templates/page.liquid': '{{ content }}' };
const withImages = (files: Files, images: unknown = true) =>
  siteWith({ ...LAYOUT, ...files }, { roots: [{ ...ROOT, images }] });
const copiesIn = (site, folder = 'public') => site.list(folder).filter((name) => /\.\w{10}\./.test(name));
const metadataOf = (site, name: string) =>
  sharp(fs.readFileSync(site.path(`public/${name}`)), { animated: true }).metadata();
const unhashed = (html: string) => html.replace(/\.[\da-f]{10}\./g, '.').replace(/ sizes="\(min-res[^"]*"/g, '');

test('a shown image gets upright copies that are never larger, and only the first is not lazy', async () => {
  const site = await withImages({
    'content/a.md': '![A](p.jpg)\n\n<img src="p.jpg" width="100" alt="">',
    'content/p.jpg': PHOTO,
    'content/unused.jpg': PHOTO,
  });
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  const srcset = 'srcset="/p-420.webp 420w, /p-500.webp 500w"';
  expect(unhashed(site.read('public/a/index.html')).match(/<img.*?>/g)).toEqual([
    `<img src="/p.jpg" alt="A" ${srcset} sizes="(max-width: 500px) 100vw, 500px" width="500" height="1000" loading="eager" decoding="async">`,
    `<img src="/p.jpg" width="100" alt="" ${srcset} sizes="(max-width: 100px) 100vw, 100px" height="200" loading="lazy" decoding="async">`,
  ]);
  expect(await Promise.all(copiesIn(site).map((name) => metadataOf(site, name)))).toMatchObject([
    { width: 420, height: 840 },
    { width: 500, height: 1000 },
  ]);
  site.expectManifestMatchesDisk();
});

test("an author's srcset and picture are left alone", async () => {
  const html = '<img src="/p.jpg" srcset="/p.jpg 2x"><picture><img src="/p.jpg"></picture>';
  const site = await withImages({ 'content/a.md': html, 'content/p.jpg': PHOTO });
  await site.build();
  expect(site.read('public/a/index.html')).toContain(html);
});

test('copies keep a colour profile, transparency and frames', async () => {
  const frames = await Promise.all(['#f00', '#00f'].map((colour) => plain(60, 40, colour).png().toBuffer()));
  const site = await withImages(
    {
      'content/a.md': '![](a.jpg) ![](b.png) ![](c.webp)',
      'content/a.jpg': await plain(60, 40).withIccProfile('p3').jpeg().toBuffer(),
      'content/b.png': await plain(60, 40, '#0000').png().toBuffer(),
      'content/c.webp': await sharp(frames, { join: { animated: true } })
        .webp()
        .toBuffer(),
    },
    { widths: [30], formats: ['avif', 'jpeg'] },
  );
  await site.build();
  expect(
    unhashed(
      copiesIn(site)
        .sort((a, b) => unhashed(a).localeCompare(unhashed(b)))
        .join(' '),
    ),
  ).toBe('a-30.avif a-30.jpg b-30.avif b-30.png c-30.webp');
  const wanted = { a: { hasProfile: true }, b: { hasAlpha: true }, c: { pages: 2 } };
  for (const name of copiesIn(site)) expect(await metadataOf(site, name)).toMatchObject(wanted[name[0]]);
  expect(site.read('public/a/index.html')).toContain('<picture><source type="image/avif"');
});

test.each(['jpeg', 'png', 'webp', 'avif'] as const)(
  'a %s original loses its position and nothing else',
  async (format) => {
    const photo = await plain(40, 20).withExif(GPS).withXmp(XMP).toFormat(format).toBuffer();
    const site = await siteWith({ [`content/a.${format}`]: photo, [`content/b.${format}`]: photo });
    expect((await site.build()).diagnostics).toMatchObject([
      { code: 'gps', severity: 'note', message: expect.stringContaining('2 files') },
    ]);
    site.configure({ roots: [{ ...ROOT, images: true }] });
    expect((await site.build()).diagnostics).toEqual([]);
    const { exif, xmp } = await metadataOf(site, `a.${format}`);
    const seconds = Buffer.from([0x9f, 0x0c, 0, 0, 100]);
    expect([
      (await sharp(photo).metadata()).exif!.includes(seconds),
      exif!.includes(seconds),
      exif!.includes('Camera'),
    ]).toEqual([true, false, true]);
    expect(String(xmp)).not.toContain('51,30');
    expect(
      await sharp(site.path(`public/a.${format}`))
        .raw()
        .toBuffer(),
    ).toEqual(await sharp(photo).raw().toBuffer());
  },
);

test('copies work on another host, in a feed, as og:image and from templates', async () => {
  const files = {
    'content/index.liquid': `---\nfeed: true\n---\n{{ '@cdn/p.jpg' | image: alt: '"' }}<a href="{{ '@cdn/p.jpg' | image: 50 }}">x</a>`,
    'content/a.md': '---\nimage: "@cdn/p.jpg"\n---\n![](@cdn/p.jpg)',
    'cdn/p.jpg': PHOTO,
  };
  const cdn = {
    source: 'cdn',
    output: 'out',
    url: 'https://cdn.example.org/',
    render: false,
    images: true,
    fingerprint: ['**'],
  };
  const site = await siteWith(files, { builtInTheme: true, roots: [ROOT, cdn] });
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  const at = 'https://cdn.example.org/p-';
  expect(unhashed(site.read('public/a/index.html'))).toContain(`og:image" content="${at}500.jpg"`);
  expect(unhashed(site.read('public/feed.xml'))).toContain(`src=&quot;${at}500.webp`);
  expect(unhashed(site.read('public/index.html'))).toMatch(
    /alt="&quot;" srcset="https.*href="https:\/\/cdn.example.org\/p-50.webp"/,
  );
  expect(copiesIn(site, 'out')).toHaveLength(5);
});

test('the cache serves a renamed image, and lets go of what is unused', async () => {
  const site = await withImages({ 'content/a.md': '![](p.jpg)', 'content/p.jpg': PHOTO });
  await site.build();
  const cached = () =>
    site.list('.pubmap/results').map((name) => fs.statSync(site.path(`.pubmap/results/${name}`)).mtimeMs);
  const before = cached();
  site.rename('content/p.jpg', 'content/q.jpg');
  site.write('content/a.md', '![](q.jpg)');
  await expectSameAsClean(site, await site.build());
  expect(cached()).toEqual(before);
  site.write('content/a.md', '');
  await site.build();
  expect([copiesIn(site), cached()]).toEqual([[], before]);
  await site.build({ now: new Date(Date.now() + 15 * 86_400_000) });
  expect(cached()).toEqual([]);
});

test('a broken or huge image gets a warning, and its page builds', async () => {
  const huge = await plain(10, 10).png().toBuffer();
  for (const at of [16, 20]) huge.writeUInt32BE(20_000, at);
  const noisy = await sharp({
    create: { width: 500, height: 500, channels: 3, noise: { type: 'gaussian', mean: 99, sigma: 30 } },
  })
    .jpeg()
    .toBuffer();
  const site = await withImages({
    'content/a.md': '![](a.jpg) ![](b.jpg) ![](c.png)',
    'content/a.jpg': 'text',
    'content/b.jpg': noisy.subarray(0, 9000),
    'content/c.png': huge,
  });
  const { ok, diagnostics } = await site.build();
  expect([ok, ...diagnostics.map(({ code, file }) => `${code} ${file}`)]).toEqual([
    true,
    'image content/a.jpg',
    'image content/b.jpg',
    'image content/c.png',
  ]);
  site.expectManifestMatchesDisk();
});

test('the preview answers for each copy before it is made', async ({ onTestFinished }) => {
  const noisy = await sharp({
    create: { width: 1500, height: 1000, channels: 3, noise: { type: 'gaussian', mean: 99, sigma: 30 } },
  })
    .jpeg()
    .toBuffer();
  const site = await withImages(
    { 'content/index.md': '![](p.jpg)', 'content/p.jpg': noisy },
    { widths: Array.from({ length: 16 }, (_, at) => 1400 + at) },
  );
  const { child, done } = spawnCli(['serve', '--port', '0'], { cwd: site.dir });
  onTestFinished(() => (child.kill(), done));
  const origin = await new Promise((found) =>
    child.stdout.on('data', (text) => /http:\S+(?=\/\n)/.test(text) && found(/http:\S+(?=\/\n)/.exec(text)![0])),
  );
  const last = /(\S+) 1415w/.exec(await (await fetch(`${origin}/`)).text())![1];
  expect((await fetch(origin + last)).url).toBe(`${origin}/p.jpg`);
  await eventually(() => expect(site.manifest().ok).toBe(true));
  expect((await fetch(origin + last)).headers.get('content-type')).toBe('image/webp');
});
