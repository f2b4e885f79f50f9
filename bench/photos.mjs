// A site of photos beside Hugo, at the same widths, format and quality. Usage: node bench/photos.mjs [PHOTOS]
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import sharp from 'sharp';
import { formatMb, formatMs, measure, printTable, settleDisk } from './measure.mjs';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const [WIDTH, HEIGHT] = [2400, 1600];
const PER_PAGE = 5;
const count = Number(process.argv[2] ?? 200);

/** Noise at two scales, which compresses about as a photo does. */
async function photo() {
  const noise = (scale, sigma) =>
    sharp({
      create: {
        width: WIDTH / scale,
        height: HEIGHT / scale,
        channels: 3,
        noise: { type: 'gaussian', mean: 128, sigma },
      },
    })
      .png()
      .toBuffer()
      .then((bytes) => sharp(bytes).resize(WIDTH, HEIGHT).png({ compressionLevel: 1 }).toBuffer());
  return sharp(await noise(80, 60))
    .composite([{ input: await noise(4, 10), blend: 'overlay' }])
    .jpeg({ quality: 90 })
    .toBuffer();
}

const dir = fs.mkdtempSync(join(tmpdir(), 'pubmap-photos-'));
const write = (name, content) => fs.outputFileSync(join(dir, name), content);
const samples = await Promise.all(Array.from({ length: PER_PAGE }, photo));
for (let page = 0; page * PER_PAGE < count; page++) {
  // Bytes after its end make each file unlike the others, so that no cache serves two.
  for (const [at, sample] of samples.entries()) {
    write(`content/p${page}/${at}.jpg`, Buffer.concat([sample, Buffer.from(`${page}`)]));
  }
  write(
    `content/p${page}/index.md`,
    `---\ntitle: Page ${page}\n---\n${samples.map((_, at) => `![Photo](${at}.jpg)`).join('\n\n')}`,
  );
}
write(
  'publish.config.ts',
  `export default { roots: [{ source: 'content', output: 'public', url: '/', images: true }] };`,
);
write('config.toml', 'timeout = "1h"\ndisableKinds = ["taxonomy", "term", "RSS", "home", "section"]');
write('layouts/_default/single.html', '{{ .Content }}');
write(
  'layouts/_default/_markup/render-image.html',
  `{{ $image := .Page.Resources.Get .Destination }}<img src="{{ $image.RelPermalink }}" srcset="
  {{- range slice 420 840 1440 }}{{ ($image.Resize (printf "%dx webp q72" .)).RelPermalink }} {{ . }}w,{{ end }}">`,
);

const rows = [['Build', 'Time', 'Memory']];
function run(name, command) {
  settleDisk();
  const { ms, mb } = measure(command, dir);
  rows.push([name, formatMs(ms), formatMb(mb)]);
}
try {
  run('Pubmap, clean', [process.execPath, CLI, 'build']);
  for (const name of ['public', 'publish-manifest.json']) fs.removeSync(join(dir, name));
  run('Pubmap, with the cache and no output', [process.execPath, CLI, 'build']);
  run('Hugo, clean', ['hugo', '--quiet', '--destination', 'by-hugo']);
  printTable(`${count} photos of ${WIDTH} by ${HEIGHT} pixels, each at three widths`, rows);
} finally {
  fs.removeSync(dir);
}
