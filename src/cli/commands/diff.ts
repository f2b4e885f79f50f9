import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { PubmapError, warning } from '../../diagnostics/diagnostic.js';
import type { ManifestDiff } from '../../manifest/diff.js';
import type { Manifest } from '../../manifest/types.js';
import { orNothing } from '../../runtime/or-nothing.js';
import { type Command, EXIT, usageError } from '../command.js';
import { CONFIG_FLAG } from '../project.js';
import { REPORT_FLAGS, type ReportFlags } from '../reporter.js';
import { writeResult } from '../terminal.js';

type Flags = ReportFlags & { config?: string; format?: string; failOnLost?: boolean };

const CHANGES = ['added', 'changed', 'removed'] as const;

/** The two sides. A first deploy has no `old`. `top` is the URL prefix of a deploy record. */
interface Pair {
  old: Manifest | undefined;
  next: Manifest;
  top?: string;
}

const isForScript = (format: string | undefined) => format === 'rsync' || format === 'ndjson';

export const command: Command<Flags> = {
  parameters: '<old> [new]',
  summary: 'Compare an earlier manifest, a deploy record or an old site with the last build',
  flags: {
    ...CONFIG_FLAG,
    '--format <format>': '"ndjson" for the steps of a deploy, "rsync" for paths, or "urls"',
    '--fail-on-lost': 'Exit with 1 if a live URL would be lost',
    ...REPORT_FLAGS,
  },
  examples: [
    'pubmap diff live.json --fail-on-lost',
    'pubmap diff _site',
    'pubmap diff live.json --format ndjson',
    'pubmap diff live.json --format rsync > changes.txt',
    'rsync -tI --force --delete-missing-args --files-from=changes.txt public/ server:/var/www/',
  ],
  emptyResult: { added: [], changed: [], removed: [], lost: [] },

  async run([oldPath = '', newPath], flags, reporter) {
    const { format, json, failOnLost, config } = flags;
    if (format !== undefined && !['ndjson', 'rsync', 'urls'].includes(format)) {
      throw usageError(
        `unknown format "${format}"`,
        'The formats are "ndjson", "rsync" and "urls". For JSON, use "--json".',
      );
    }
    if (format && json) throw usageError('"--format" cannot go with "--json"');
    const [{ manifestPath }, { diffManifests }, { describeLost }] = await Promise.all([
      import('../last-build.js'),
      import('../../manifest/diff.js'),
      import('../../manifest/lost.js'),
    ]);
    const nextPath = await manifestPath({ config, manifest: newPath }, reporter);
    const moved = await compareOldSite(oldPath, nextPath, format);
    const pair = moved ? { old: moved.next, next: moved.next } : await readPair(oldPath, nextPath, format);
    const { old, next } = pair;
    const diff = moved?.diff ?? diffManifests(old, next);
    const diagnostics = [
      ...describeLost(diff.lost, diff.added, next, failOnLost ? 'error' : 'warning'),
      ...(moved?.warnings ?? []),
    ];
    if (!next.ok) diagnostics.push(warning('failed-build', 'the newer manifest is of a build that failed'));
    const ok = !failOnLost || diff.lost.length === 0;

    // The reporter would replace control characters in file names, so the list bypasses it.
    const lines = json ? [] : isForScript(format) ? await forScript(pair, nextPath, format, ok) : listOf(diff, format);
    writeResult(lines.map((line) => `${line}\n`).join(''));
    reporter.diagnostics(diagnostics);
    reporter.json({ ok, ...diff, diagnostics });
    const counts = [...CHANGES, 'lost' as const].map((change) => `${diff[change].length} ${change}`);
    if (moved?.hasIds) counts.push(`${moved.diff.lostIds.flatMap(({ ids }) => ids).length} heading ids lost`);
    if (!json && !format) reporter.status(counts.join(', '));
    return ok ? EXIT.ok : EXIT.failure;
  },
};

/** Undefined unless `oldPath` is a sitemap, a list of URLs or another generator's output. */
async function compareOldSite(oldPath: string, newPath: string, format?: string) {
  const [oldSite, { readManifest }, { LocatedManifest }] = await Promise.all([
    import('../../manifest/old-site.js'),
    import('../../manifest/read.js'),
    import('../../manifest/locate.js'),
  ]);
  const stats = orNothing(() => statSync(oldPath));
  // A pipe can be read only once, and is taken for a manifest.
  const bytes = stats?.isFile() ? orNothing(() => readFileSync(oldPath)) : undefined;
  if (!stats?.isDirectory() && !(bytes && oldSite.isUrlList(bytes))) return undefined;
  const next = await readManifest(newPath);
  const urls = bytes ? oldSite.readUrlList(bytes, resolve(oldPath)) : oldSite.readOutputFolder(oldPath, next);
  if (isForScript(format)) throw usageError(`"--format ${format}" needs a manifest, not an old site`);
  const diff = oldSite.diffOldSite(urls, new LocatedManifest(next, newPath));
  return { next, diff, hasIds: !bytes, warnings: oldSite.describeLostIds(diff.lostIds) };
}

/** Reads both sides. A deploy record covers one URL prefix, so it is compared with only that part of the site. */
async function readPair(oldPath: string, newPath: string, format?: string): Promise<Pair> {
  const [{ parseManifest, readManifest, readManifestBytes }, records] = await Promise.all([
    import('../../manifest/read.js'),
    import('../../deploy/record.js'),
  ]);
  const bytes = await readManifestBytes(oldPath).catch((thrown: unknown) => {
    if (!(thrown instanceof PubmapError) || thrown.diagnostics[0]?.code !== 'no-manifest') throw thrown;
    const hint = 'Name a copy of the manifest as it was last published, or a target’s .pubmap-deploy.json.';
    throw new PubmapError({ ...thrown.diagnostics[0], hint });
  });
  const next = await readManifest(newPath);
  if (format === 'ndjson' && (await import('../../text/decode.js')).decodeText(bytes).trim() === '') {
    return { old: undefined, next };
  }
  if (!records.looksLikeRecord(bytes)) return { old: parseManifest(bytes, oldPath), next };
  if (format === 'rsync') throw usageError('"--format rsync" needs a manifest, not a deploy record');
  const record = records.parseRecord(bytes, oldPath);
  const files = next.files.filter(({ url }) => url.startsWith(record.url));
  return { old: records.manifestOfRecord(record), next: { ...next, files }, top: record.url };
}

function listOf(diff: ManifestDiff, format: string | undefined): string[] {
  if (format === 'urls') return CHANGES.flatMap((change) => diff[change].map(({ url }) => url)).sort();
  return CHANGES.flatMap((change) => diff[change].map(({ url }) => `${change.padEnd(7)}  ${url}`));
}

/** The lines that a script acts on. There are none when `ok` is false, since a pipe ignores the exit code. */
async function forScript({ old, next, top }: Pair, nextPath: string, format: string, ok: boolean): Promise<string[]> {
  const refusals = (await import('../../manifest/plan.js')).deployBlockers(next);
  if (refusals.length > 0) throw new PubmapError(...refusals);
  if (!ok) return [];
  if (format === 'rsync') return (await import('../../manifest/rsync-list.js')).rsyncList(old!, next);
  const [{ deploySteps }, { LocatedManifest }] = await Promise.all([
    import('../../manifest/steps.js'),
    import('../../manifest/locate.js'),
  ]);
  return deploySteps(old, new LocatedManifest(next, nextPath), top).map((step) => JSON.stringify(step));
}
