import { expect } from 'vitest';
import { type CliOptions, runCli } from '../../support/cli.js';
import { IMAGES } from '../../support/images.js';
import { ROOT, type TestSite } from '../../support/site.js';
import { cleanBuild, expectSameAsClean, treeOf } from './clean-build.js';
import type { Random } from './random.js';

/** Replaces the sources, so that the next build has files to add, change, keep and delete, and folders to swap. */
export function writeVersion(site: TestSite, random: Random): void {
  const version = random.below(1e6);
  site.remove('content');
  site.write('templates/page.liquid', '{{ page.title }} {{ content }} {{ page.children | map: "url" | join }}');
  site.write('content/index.md', `# Home\n\n[Broken](nowhere.md) ${version}`);
  for (const name of 'abcdefgh') {
    const folder = random.pick(['', '', 'one/', 'one/two/']);
    if (random.chance(0.8)) site.write(`content/${folder}${name}.md`, `${name} ${random.pick([version, 0])}`);
  }
  site.write(random.pick(['content/thing', 'content/thing/inside.txt']), `${version}`);
  site.configure({ roots: [{ ...ROOT, images: true, compile: ['main.css'], schedule: true }] });
  site.write('content/photo.md', `---\ndate: ${random.pick([2020, 2999])}-01-01\n---\n![](photo.png)`);
  site.write('content/photo.png', random.pick(IMAGES));
  site.write('content/main.css', '@import "part.css";');
  site.write('content/part.css', `a { top: ${version}px }`);
  // Large enough to be copied as a stream.
  if (random.chance(0.3)) site.write('content/large.bin', Buffer.alloc(1_100_000, `${version}`));
}

export async function buildByCommand(site: TestSite, options: CliOptions = {}) {
  const { stdout, stderr } = await runCli(['build', '--json'], { cwd: site.dir, ...options });
  expect(stdout, stderr).toMatch(/^\{/);
  return JSON.parse(stdout);
}

/** Runs `interrupt`, after which every output must be whole, old or new, and the manifest must parse. */
export async function expectWholeAfter<T>(site: TestSite, interrupt: () => Promise<T>): Promise<T> {
  const before = treeOf(site.path('public'));
  const hadManifest = site.exists('publish-manifest.json');
  const result = await interrupt();
  const { output: after } = await cleanBuild(site);
  for (const [path, content] of Object.entries(treeOf(site.path('public')))) {
    if (/\.pubmap-[\w-]+\.tmp$/.test(path)) continue;
    expect(content === before[path] || content === after[path], `${path} is whole`).toBe(true);
  }
  if (hadManifest || site.exists('publish-manifest.json')) expect(site.manifest().version).toBe(1);
  return result;
}

export async function expectRecovery(site: TestSite): Promise<void> {
  const result = await buildByCommand(site);
  expect(result).toMatchObject({ ok: true, diagnostics: [{ code: 'broken-link' }] });
  await expectSameAsClean(site, result);
}
