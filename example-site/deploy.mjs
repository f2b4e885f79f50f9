// A deploy of your own: copies what changed in each root to DESTINATION/ROOT, and prints the URLs to purge.
// Run it after a build: node example-site/deploy.mjs DESTINATION
import { existsSync } from 'node:fs';
import { copyFile, mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { planDeploy, readManifest } from 'pubmap/manifest';

const [destination] = process.argv.slice(2);
if (!destination) throw new Error('Usage: node example-site/deploy.mjs DESTINATION');

const lastPath = join(destination, 'deployed-manifest.json');
const last = existsSync(lastPath) ? await readManifest(lastPath) : undefined;
const next = await readManifest('publish-manifest.json');
const plan = planDeploy(last, next);
if (plan.lost.length > 0) throw new Error(`These URLs would be lost: ${plan.lost.map(({ url }) => url).join(' ')}`);

const outputs = new Map(next.roots.map(({ name, output }) => [name, output]));
const placeOf = (file) => join(destination, file.root, file.path);

async function upload(file) {
  await mkdir(dirname(placeOf(file)), { recursive: true });
  await copyFile(join(outputs.get(file.root), file.path), placeOf(file));
}

for (const step of plan.uploads) await Promise.all(step.map(upload));
// This leaves the replaced fingerprinted assets, plan.retired, for pages that are still cached.
for (const file of plan.deletes) await rm(placeOf(file), { force: true });
await writeFile(lastPath, JSON.stringify(next));
for (const url of plan.purge) console.log(url);
